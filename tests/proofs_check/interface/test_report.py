import pytest

from proofs_check import InputError, check, write_report
from proofs_check.interface.report.as_html import as_html
from proofs_check.interface.report.blocks import Paragraph
from tests.conftest import ROOT

pytestmark = pytest.mark.xdist_group("audit")


@pytest.fixture(scope="module")
def folder(audit, tmp_path_factory):
    from proofs_check.interface import plots

    folder, drawn = tmp_path_factory.mktemp("report"), plots.all_figures()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plots, "all_figures", lambda _: drawn)  # draw once for both formats
        for name in ("report.html", "my report.tex"):
            write_report(folder / name, audit=audit)
    return folder


@pytest.fixture
def page(browser, folder):
    page = browser.new_context(offline=True).new_page()
    page.requests = []
    page.on("request", lambda request: page.requests.append(request.url))
    page.goto((folder / "report.html").as_uri())
    return page


def test_the_page_is_self_contained_and_in_order(page, audit):
    assert [url for url in page.requests if not url.startswith("data:")] == [page.url]
    assert page.locator("h2").all_inner_texts()[:2] == ["Summary", "Errata"]
    assert page.locator("article[id]").count() == len(audit.claims)
    assert page.locator("svg").count() == 4
    assert page.evaluate("[...document.images].filter(i => i.naturalWidth).length") >= 6
    assert "python-flint 0." in page.inner_text("body")


def test_every_link_leads_somewhere(page):
    script = "[...document.querySelectorAll('a')].map(a => a.getAttribute('href').slice(1))"
    assert set(page.evaluate(script)) <= set(
        page.evaluate("[...document.querySelectorAll('[id]')].map(e => e.id)")
    )


def test_mathematics_is_typeset(page):
    above, below = (
        page.locator('[id="lemma-4.2"] mfrac > *').nth(k).bounding_box() for k in (0, 1)
    )
    assert above["y"] + above["height"] <= below["y"]
    assert "\\" not in page.inner_text("body")


def test_the_filter(page, audit):
    page.check("#only-refuted")
    assert page.locator("article[id]:visible").count() == len(audit.errata)
    page.locator('[id="b-rpcd-printed"] a[href="#b-rpcd"]').click()
    assert page.locator('[id="b-rpcd"]').is_visible()


@pytest.mark.parametrize("width", [360, 1280])
def test_nothing_sticks_out(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_note_compiles(folder, compile_latex):
    source = folder / "my report.tex"
    assert "monotone form of l'H" in source.read_text(encoding="ascii")
    assert "my-report-figures/" in compile_latex(source)


def test_text_stays_text():
    assert "<script>" not in as_html("<script>", [Paragraph(["<script>"], "<script>")])


def test_the_errata_page_is_current(audit, tmp_path):
    write_report(tmp_path / "errata.md", audit=audit)
    stored = (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")
    assert (tmp_path / "errata.md").read_text(encoding="utf-8") == stored, (
        "rpcd report --out docs/errata.md"
    )


def test_refusals(tmp_path):
    with pytest.raises(InputError, match=r"\.html"):
        write_report(tmp_path / "report.pdf")
    with pytest.raises(InputError, match="does not exist"):
        write_report(tmp_path / "missing" / "report.html")
    with pytest.raises(InputError, match="all claims"):
        write_report(tmp_path / "report.html", audit=check("splitting"))
