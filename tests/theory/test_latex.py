import pytest

from proofs_check import latex
from theory.typesetting.document import document, prose


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        ("rho_rpcd", r"1 - \frac{\mu h}{n}"),
        ("norm_G", r"1 - \frac{\mu}{n}\, \frac{(1 + \alpha)^{2 n} - 1}{\alpha (\alpha + 2)}"),
        ("2*(1 - t)", "2 (1 - t)"),
        ("2*3", r"2 \cdot 3"),
        ("t*(-n)", "t (-n)"),
        ("t - (n - 1)", "t - (n - 1)"),
        ("(t^2)^3", "(t^{2})^{3}"),
        ("(1/2)^n", r"\left(\frac{1}{2}\right)^{n}"),
        ("rho_rcd^2", r"(\rho(B_{\mathrm{RCD}})^{n})^{2}"),
        ("diff(s, t)*n", r"(\partial_{t} s) n"),
        ("1e-30*t", "10^{-30} t"),
    ],
)
def test_grouping_is_kept(item, expected):
    assert expected in latex(item)


@pytest.mark.parametrize("options", [{}, {"steps": True}, {"n": 6}], ids=str)
def test_the_standalone_document_compiles(options, tmp_path, compile_latex):
    path = tmp_path / "formulas.tex"
    path.write_text(latex(standalone=True, **options), encoding="ascii")
    compile_latex(path)


def test_text_stays_text(tmp_path, compile_latex):
    path = tmp_path / "text.tex"
    path.write_text(
        document("50% of $x_1$", prose(r"\input{missing} & #1 ^ ~ α ≤ 1")), encoding="ascii"
    )
    compile_latex(path)
