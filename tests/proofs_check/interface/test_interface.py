"""The public interface, as a researcher meets it in IPython."""

import doctest
import inspect
from fractions import Fraction

import pytest
import sympy

import proofs_check as rpcd
from proofs_check.interface import extras

n, t = sympy.symbols("n t")


@pytest.mark.parametrize("name", rpcd.__all__)
def test_every_public_name_is_documented_and_its_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    item = getattr(rpcd, name)
    assert not inspect.ismodule(item)
    assert item.__doc__
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    public = {name: getattr(rpcd, name) for name in rpcd.__all__}
    for test in doctest.DocTestFinder().find(item, name, globs=public):
        assert not runner.run(test).failed


def test_sympy_goes_in_wherever_text_does():
    assert rpcd.evaluate(t / (n - 1), sympy.Integer(3), sympy.Rational(1, 2)).exact == Fraction(
        1, 4
    )
    assert rpcd.limit((1 + 1 / n) ** n, "n->oo").to_sympy() == sympy.E
    assert rpcd.prove(sympy.log(1 + t) < t / n * 2, where=(n <= 2) & (t < 0.5))
    assert rpcd.prove(sympy.Symbol("s") > sympy.Function("g")(n))
    assert rpcd.latex(sympy.sqrt(t)) == r"\sqrt{t}"


@pytest.mark.parametrize("name", ["s", "norm_G", "rho_ccd", "q"])
def test_sympy_comes_out_and_goes_back_in(name):
    expression = rpcd.derive(name).to_sympy()
    assert isinstance(expression, sympy.Expr)
    assert rpcd.evaluate(expression, 7, "1/3").text == rpcd.evaluate(name, 7, "1/3").text


def test_sympy_input_loses_nothing():
    assert rpcd.prove(t < 0.9999999999999999).verdict == "refuted"
    hidden = sympy.Mul(0, sympy.log(t - 1), evaluate=False)
    with pytest.raises(rpcd.InputError, match="undefined"):
        rpcd.prove(sympy.Ge(hidden, 0, evaluate=False))


def test_a_huge_power_stays_a_power():
    assert rpcd.parse("9^9^9") == sympy.Pow(9, 9**9, evaluate=False)


def test_matrices_expand():
    matrix = rpcd.derive("Gamma_inv").to_sympy(3)
    assert matrix.subs(matrix.free_symbols.pop(), sympy.Rational(1, 2))[2, 0] == sympy.Rational(
        5, 16
    )


def test_what_sympy_has_already_decided_is_refused():
    with pytest.raises(rpcd.InputError, match="pass text"):
        rpcd.prove(20 + sympy.log(1 + sympy.Rational(1, 10**10)) > 20)
    with pytest.raises(rpcd.InputError, match="no counterpart"):
        rpcd.evaluate(sympy.sin(t), t=0.5)


def test_results_typeset_themselves():
    assert r"\frac{\mu h}{n}" in rpcd.derive("rho_rpcd")._repr_latex_()
    assert r"\gamma = 0.1354" in rpcd.evaluate("gamma", 3, 0.5)._repr_latex_()
    assert r"\lim_{n\to \infty}g = e - 1" in rpcd.limit("g", "n->oo")._repr_latex_()
    assert r"\textbf{proved}" in rpcd.prove("t < 1")._repr_latex_()
    assert "$$" in rpcd.show("splitting")._repr_markdown_()


@pytest.mark.parametrize(
    "call",
    [lambda: rpcd.explore(), lambda: rpcd.analyze([[1.0]]), lambda: rpcd.figures("unused")],
)
def test_a_missing_extra_says_how_to_install_it(call, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    with pytest.raises(rpcd.InputError, match=r'pip install "\.\[(explorer|experiments)\]"'):
        call()
