import ast
import socket
from importlib.resources import files

import pytest

import proofs_check as rpcd
from tests.explorer_driver import choose, enter, open_page, served

pytestmark = pytest.mark.xdist_group("explorer")
NOTEBOOK = files("proofs_check.interface.explorer").joinpath("notebook.py")


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    before = NOTEBOOK.read_bytes()
    with served(tmp_path_factory.mktemp("explorer")) as (process, address):
        assert address.startswith("http://127.0.0.1:")
        page = open_page(browser, address)
        yield page
    assert page.refused == []
    assert (process.returncode, "Traceback" in process.errors) == (130, False)
    assert NOTEBOOK.read_bytes() == before


def test_it_opens_on_g_and_follows_the_slider(page):
    page.get_by_text("1.6811747917131971820").wait_for()
    page.get_by_role("slider").first.press("End")
    page.get_by_text("g(1,000,000,000,000)").wait_for()
    page.get_by_text("3.59141e-13").wait_for()
    page.get_by_role("slider").first.press("Home")
    page.get_by_text("g(2)", exact=True).wait_for()


def test_rates(page):
    choose(page, "Rates")
    page.get_by_role("img", name="Speed-up of RPCD over RCD").wait_for()
    page.get_by_role("slider").first.press("Home")
    page.get_by_role("slider").last.press("End")
    page.get_by_role("cell", name="0.980100", exact=True).wait_for()  # rho_ccd = t² at n = 2


def test_an_expression_and_its_errors(page):
    choose(page, "Expression")
    enter(page, "Expression", "s(1/2, 3) + t - t")
    page.get_by_text("1.844726331728131922526531").first.wait_for()
    page.get_by_text("Proved, by exact expansion").first.wait_for()
    enter(page, "Expression", "<img src=x>")
    page.get_by_text("Unknown name 'img'").wait_for()
    assert page.locator("img[src=x]").count() == 0


def test_a_statement(page):
    choose(page, "Statement")
    page.get_by_text("refuted: s > 1.6").wait_for()
    assert (
        page.get_by_role("img", name="The counterexample, along t").locator("circle").count() == 2
    )
    enter(page, "Where", "n >= 4")
    page.get_by_text("proved: s > 1.6").wait_for()


def test_the_errata(page):
    choose(page, "Claims")
    page.get_by_role("checkbox").click()
    page.get_by_text("At n = 2, A = [[1, 1], [1, 2]]").wait_for()


def test_a_copy_is_saved_and_never_overwritten(tmp_path):
    rpcd.save_explorer(tmp_path / "mine.py")
    assert (tmp_path / "mine.py").read_bytes() == NOTEBOOK.read_bytes()
    with pytest.raises(rpcd.InputError, match="already exists"):
        rpcd.save_explorer(tmp_path / "mine.py")


def test_a_busy_port_is_reported():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(rpcd.InputError, match="Cannot listen"),
    ):
        rpcd.explore(port=taken.getsockname()[1], browser=False)


def test_it_uses_the_public_interface_alone():
    nodes = list(ast.walk(ast.parse(NOTEBOOK.read_text(encoding="utf-8"))))
    used = {
        n.attr
        for n in nodes
        if isinstance(n, ast.Attribute) and getattr(n.value, "id", "") == "rpcd"
    }
    assert {"prove", "evaluate"} <= used <= set(rpcd.__all__)
    assert {n.module for n in nodes if isinstance(n, ast.ImportFrom)} == {
        "collections.abc",
        "html",
        "typing",
    }
    assert not any(n.attr.startswith("_") for n in nodes if isinstance(n, ast.Attribute))
