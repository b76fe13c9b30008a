"""Every view of a result says all that its text says, in a form that people can read."""

import html

import pytest
from jupyter_client.manager import run_kernel

import proofs_check as rpcd
from theory.typesetting.views import markdown_text


@pytest.mark.parametrize(
    ("expression", "approach", "given", "part"),
    [
        ("s", "t->0", {"n": 10}, "log(10/9)"),
        ("(1-t^(n+1))/(1-t)", "n->oo", {}, "-> 1/(1 - t)"),
        ("t^t", "t->0", {}, "+ t*log(t)"),
        ("n^(1/n)", "n->oo", {}, "+ log(n)/n"),
        ("(1+1/n)^(n^2)*exp(-n)", "n->oo", {}, "/(3*n)"),
        ("s", "n->oo", {}, "where"),
        ("1/t - log(n + 1) - n", "t->0", {}, "- (n + log(n + 1))"),
        ("(1 - 2/n)^(n^2)*exp(2*n)", "n->oo", {}, "- 8*exp(-2)/(3*n)"),
        ("(1 - t/n)^n", "t->1", {"n": 200}, "+ 100*0.995^200*(1 - t)^2/199"),
        ("sqrt(15 + t)", "t->0", {}, "+ sqrt(15)*t/30"),
    ],
)
def test_a_series_is_written_as_a_mathematician_would(expression, approach, given, part):
    found = rpcd.limit(expression, approach, **given)
    assert part in repr(found)
    assert "log(5)" not in repr(found)
    assert rpcd.parse(found.series) is not None


@pytest.mark.slow
def test_latex_from_the_commands_compiles(run, tmp_path, compile_latex):
    commands = [
        ("eval", "gamma", "--n", "3", "--t", "1/2"),
        ("eval", "B_ccd", "--n", "3", "--t", "1/2", "--digits", "4"),
        ("eval", "s", "--n", "2..4", "--t", "0.1..0.2"),
        ("limit", "s", "n->oo", "--order", "2"),
        ("limit", "t/(n - 20 + t)", "t->0"),
        ("limit", "ms_rcd", "delta->0", "--order", "2"),
        ("show", "rcd-symmetric-printed"),
    ]
    parts = [run(*command, "--latex").stdout for command in commands]
    assert all(r"\[" in part for part in parts)
    (path := tmp_path / "views.tex").write_text(
        r"\documentclass{article}\usepackage{amsmath,amssymb}\usepackage[margin=2cm]{geometry}"
        + "\\begin{document}\n{}\\end{document}".replace("{}", "\n\n".join(parts)),
        encoding="utf-8",
    )
    compile_latex(path)


def test_a_live_kernel_shows_assumptions_and_counterexamples(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))
    cells = {
        'rpcd.limit("t/(n - 20 + t)", "t->0")': ("20", "ssum"),
        'rpcd.prove("g < 1.718")': ("refuted", "1275"),
        'rpcd.show("b-rpcd-printed")': ("refuted", "1/8"),
    }
    with run_kernel() as kernel:
        for cell, words in cells.items():
            messages = []
            code = f"import proofs_check as rpcd\n{cell}"
            kernel.execute_interactive(code, output_hook=messages.append, timeout=120)
            (views,) = [m["content"]["data"] for m in messages if m["msg_type"] == "execute_result"]
            for kind in views.keys() - {"text/plain"}:
                assert all(word in views[kind] for word in words), (cell, kind)
            assert "text/latex" in views


def test_a_note_is_not_read_as_markdown():
    note = "2*n*t < `x` [a](b) $1$ _y_"
    assert not set(markdown_text(note)) & set("*`[]$_")
    assert html.unescape(markdown_text(note)) == note
