import json
import time

import pytest

from proofs_check import InputError, check, show, write_report
from proofs_check.audit import own_claims
from proofs_check.search import isolation

TITLE = r"</h4><script>x</script> \input{y} $a_1$ 5% & ~ ^ [red]*b* [l](u) | Erdős ω 中"
ID = "a_b #1 %{é}`|<i>\\"


def claim(identifier="a", statement="n > 1", **fields):
    given = {"id": identifier, "statement": statement, **fields}
    lines = [f"{key} = {json.dumps(value)}" for key, value in given.items() if value is not None]
    return "\n".join(["[[claim]]", *lines, ""])


def let(**texts):
    return "\n".join(["[let]", *(f"{name} = {json.dumps(x)}" for name, x in texts.items()), ""])


@pytest.fixture
def file(tmp_path):
    def file(*parts, encoding="utf-8"):
        (tmp_path / "mine.toml").write_bytes("".join(parts).encode(encoding))
        return tmp_path / "mine.toml"

    return file


def verdicts(path, **options):
    return {result.id: result.verdict for result in check(claims=path, **options)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_it_is_read_as_editors_save_it(file, encoding, ending):
    text = f'{claim()}title = """Erdős,\ntwice"""\n'.replace("\n", ending)
    assert show("a", claims=file(text, encoding=encoding)).title == "Erdős, twice"


def test_latex_in_a_title_keeps_its_backslashes(file):
    title = r"On \rho, \tau, \beta, \nu and \frac12"
    assert show("a", claims=file(claim(), f'title = "{title}"')).title == title


def test_a_file_in_place_of_an_id_gets_a_hint():
    with pytest.raises(InputError, match="--claims"):
        check("mine.toml")


def test_abbreviations_are_trees_in_any_order(file):
    path = file(
        let(twice="2*a", a="1 + t", square="j^2", least=3, tenth=0.1),
        claim("whole", ["twice = 2 + 2*t", "10*tenth = 1"]),
        claim("as-text", "twice = 2*1 + t"),
        claim("bound", "sum(j, 1, n, square) = n*(n + 1)*(2*n + 1)/6"),
        claim("condition", "n > 2", where=["n >= least", "a < 3/2"]),
    )
    expected = {"whole": "proved", "as-text": "refuted", "bound": "proved", "condition": "proved"}
    assert verdicts(path) == expected
    assert show("whole", claims=path).statement[0] == "2*(1 + t) = 2 + 2*t"


def test_a_claim_is_only_as_good_as_what_it_uses_and_gains_nothing_from_it(file):
    audit = check(
        claims=file(
            claim("far", uses=["near"]),
            claim("near", uses="false"),
            claim("false", "n > 2", expect="refuted"),
            claim("narrow", "n > 2", where="n >= 3"),
            claim("wide", "n > 2", uses=["narrow"]),
            claim("sampled", uses=["jensen"]),
        )
    )
    found = [result.verdict for result in audit]
    assert found == ["undecided", "undecided", "refuted", "proved", "refuted", "tested"]
    assert "near is undecided" in audit["far"].consequences[0]
    assert not audit.as_expected


def test_a_name_inside_an_abbreviation_brings_its_derivation(file):
    path = file(let(a="mu"), claim(statement="a < 1"))
    assert "derived-mu" in show("a", claims=path).uses


def test_a_file_leaves_nothing_behind(file):
    assert verdicts(file(claim())) == {"a": "proved"}
    assert verdicts(file(claim(statement="n > 2"))) == {"a": "refuted"}
    with pytest.raises(InputError, match="There is no claim 'a'"):
        show("a")


def test_prefixes_choose_among_the_files_claims(file):
    path = file(claim("lemma-1"), claim("prop-mine", uses=["lemma-1"]))
    assert [result.id for result in check("prop", claims=path)] == ["prop-mine"]
    with pytest.raises(InputError, match=r"no claim 'lemma-4.2' in mine.toml"):
        check("lemma-4.2", claims=path)


@pytest.mark.skipif(not isolation.CAN_FORK, reason="the patch reaches only a forked process")
def test_the_time_limit_holds_when_the_search_ignores_it(file, monkeypatch):
    monkeypatch.setattr(own_claims, "judge_freely", lambda *_: time.sleep(3600))
    result = show("a", claims=file(claim(statement="0 < 1 < n")), timeout=0.05)
    assert [link["verdict"] for link in result.links] == ["undecided", "undecided"]
    assert "0.05 s" in result.links[0]["evidence"]


DOUBLING = {"a0": "t", **{f"a{k + 1}": f"a{k}*a{k}" for k in range(60)}}
NESTING = {"a0": "t", **{f"a{k + 1}": f"-a{k}" for k in range(150)}}
MISTAKES = [
    ("", "0 of"),
    ("[claim]\nid = 'a'", "double brackets"),
    ("[[claims]]", "Unknown key 'claims'. Did you mean 'claim'"),
    ("[[claim]]\nid = a", "not TOML.*line 2"),
    ("x = " + "[" * 5000, "nests too deep"),
    ("#\n" * 500_001, "1,000,000 bytes"),
    ("a." * 6000 + "a = 1", "Line 1 has more than"),
    (claim(None), "claim 1, id: It is missing"),
    (claim(7), "claim 1, id: It must be text"),
    (claim("a\x1b[2J"), "id: .*printable"),
    (claim("prop-4.2"), "claim 'prop-4.2', id: One of the paper's"),
    (claim() + claim("b") + claim(), "claim 'a', id: .*claims 1 and 3"),
    (claim(statement=None), "claim 'a', statement: It is missing"),
    (claim(statement=[]), "statement: The list is empty"),
    (claim(statement=["n > 1", "n + zz > 1"]), "claim 'a', statement 2: Unknown name.*column 5"),
    (claim(statement="n > 2, n >= 3"), "conditions in 'where'"),
    (claim(statement=r"\frac{1}{n} < 1"), "statement: This is LaTeX"),
    (claim(statement="t > 0", setting="unit"), "statement: t has no meaning.*column 1"),
    (claim(were="n > 2"), "claim 'a': Unknown key 'were'. Did you mean 'where'"),
    (claim(where="n < 2"), "claim 'a', where: The domain is empty"),
    (claim(setting="any"), "claim 'a', setting: "),
    (claim(expect="true"), "claim 'a', expect: "),
    (claim(title="x" * 301), "claim 'a', title: "),
    (claim(uses=["prop-4.22"]), "claim 'a', uses: .*Did you mean 'prop-4.2'"),
    (claim(uses=["a"]), "claim 'a', uses: There is a cycle: a -> a"),
    (claim(uses="b") + claim("b", uses="d") + claim("d", uses="a"), "a -> b -> d -> a"),
    (let(a="b", b="1 + a") + claim(), "let '.': There is a cycle"),
    (let(a="1 +") + claim(), "let 'a': The text ends too early at column 4"),
    (let(a=True) + claim(), "let 'a': It must be text"),
    (let(a="I + ones", b="a") + claim(statement="b = 0"), "statement: let 'a': .*column 3"),
    (let(a="ones") + claim(statement="I + a = 0"), "claim 'a', statement: .*column 3"),
    (let(a="t") + claim(statement="2a(n) > 0"), "takes no arguments, at column 2"),
    (let(**DOUBLING) + claim(), "let 'a11': .*4,000 symbols"),
    (let(**NESTING) + claim(), "let 'a100': .*100 operations deep"),
    *(
        (let(**{name: "1"}) + claim(), f"let '{name}': The language already has")
        for name in ("n", "mu", "trace", "e", "ln", "and", "num", "Gamma_inv")
    ),
]


@pytest.mark.parametrize(("text", "message"), MISTAKES, ids=[x for _, x in MISTAKES])
def test_a_mistake_is_named(file, text, message):
    with pytest.raises(InputError, match=f"mine.toml: .*{message}"):
        check(claims=file(text))


def test_a_name_rests_on_the_claim_that_gives_its_meaning_in_the_setting(file):
    (result,) = check(claims=file(claim(statement="ms_rcd = ms_rcd", setting="delta"))).claims
    assert list(result.uses) == ["delta-mean-square"]


def test_a_file_that_cannot_be_read(file, tmp_path):
    with pytest.raises(InputError, match="Cannot read"):
        check(claims=tmp_path / "none.toml")
    with pytest.raises(InputError, match="Line 2 is not UTF-8"):
        check(claims=file("\n# é\n", claim(), encoding="latin-1"))


@pytest.fixture
def marked_up(file):
    return file(claim(ID, title=TITLE + "\x1b[2J"), claim("b", "n > 2", uses=[ID, "jensen"]))


def test_the_command_suits_a_ci_job(run, file, marked_up):
    done = run("check", "--claims", "mine.toml", COLUMNS="200")
    assert done.returncode == 1
    assert TITLE + r"\x1b[2J" in done.stdout
    assert "Expected proved. At n = 2" in done.stdout
    file(claim(statement="n > 2", expect="refuted"))
    done = run("check", "--claims", "mine.toml", "--json")
    assert done.returncode == 0
    assert [(x["id"], x["group"]) for x in json.loads(done.stdout)["claims"]] == [("a", "file")]


def test_titles_and_ids_stay_text_in_latex_and_markdown(marked_up, tmp_path, compile_latex):
    audit = write_report(tmp_path / "out.tex", claims=marked_up)
    compile_latex(tmp_path / "out.tex")
    assert audit[ID].to_latex().isascii()
    write_report(tmp_path / "out.md", audit=audit)
    for text in (tmp_path / "out.md").read_text(encoding="utf-8"), audit._repr_markdown_():
        assert "Erdős" in text
        assert not any(mark in text for mark in ("<script", "<i>", "[l](u)", "*b*", "$a"))


def test_a_formula_too_wide_for_tex_is_set_as_text(file, tmp_path, compile_latex):
    write_report(tmp_path / "out.tex", claims=file(claim("a", "1" * 3900 + " > 0", title="Wide")))
    compile_latex(tmp_path / "out.tex")


def test_titles_and_ids_stay_text_on_the_page(marked_up, tmp_path, browser):
    write_report(tmp_path / "out.html", claims=marked_up)
    page = browser.new_context(offline=True).new_page()
    page.goto((tmp_path / "out.html").as_uri())
    assert page.locator("script, i").count() == 0
    page.locator("td a").first.click()
    assert TITLE in page.locator("article:target h4").inner_text()
    targets = (
        "links => links.map(a => !!document.getElementById(decodeURIComponent(a.hash.slice(1))))"
    )
    assert all(page.eval_on_selector_all("a.id", targets))
