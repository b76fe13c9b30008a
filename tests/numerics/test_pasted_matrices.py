"""A pasted matrix is read as written, and anything that would change it is refused."""

import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from tests.numerics.saving import read
from theory.errors import InputError

EXACT = [[Fraction(x) for x in row.split()] for row in ("4 -.1 0", "-.1 3 .5", "0 .5 1200")]
MATRIX = np.array(EXACT, float)
LIST = str(MATRIX.tolist())
MATLAB = "[4 -0.1 0; -.1 3 1/2; 0 .5 1.2e3]"
ROWS = r"4 & -\frac{1}{10} & 0 \\ -0.1 & 3 & \tfrac12 \\[2pt] 0 & 1/2 & 1.2 \times 10^{3}"
PMATRIX = rf"\begin{{pmatrix}} {ROWS} \end{{pmatrix}}"
FLAT = "4, -.1, 0,\n-.1, 3, .5,\n0, .5, 1200"
TABLE = "4 -.1 0\n-.1 3 .5\n0 .5 1200"

SAME = {
    "factor": "A =\n\n   1.0e+03 *\n\n.004 -.0001 0\n-.0001 .003 .0005\n0 .0005 1.2",
    "live factor": "A = 3×3\n10^-1 ×\n40 -1 0\n-1 30 5\n0 5 12000",
    "r": f"A <- matrix(c({FLAT}), nrow = 3, byrow = TRUE)",
    "r dput": f"structure(c({FLAT}), dim = c(3L, 3L))",
    "r rows": "rbind(c(4, -.1, 0), c(-.1, 3, .5), c(0, .5, 1200))",
    "r blocks": " [,1] [,2]\n[1,] 4 -.1\n[2,] -.1 3\n[3,] 0 .5\n [,3]\n[1,] 0\n[2,] .5\n[3,] 1200",
    "pandas blocks": "  0 1 \\\n0 4 -.1\n1 -.1 3\n2 0 .5\n\n  2\n0 0\n1 .5\n2 1200",
    "julia display": "3×3 Matrix{Rational{Int64}}:\n 4//1 -1//10 ⋅\n -1//10 3 1//2\n ⋅ 1//2 1200",
    "julia typed": f"Float32{MATLAB}",
    "percentages": "400%,-10%,0%\n-10%,300%,50.0%\n0%,50%,120000%",
    "sympy flat": f"Matrix(3, 3, [{FLAT}])",
    "numpy string": "np.matrix('4 -.1 0; -.1 3 .5; 0 .5 1200')",
    "torch": f"tensor({LIST}, grad_fn=<MmBackward0>)",
    "list": LIST,
    "fenced": f"```python\n{LIST}\n```",
    "tuples": LIST.replace("[", "(").replace("]", ")"),
    "fractions": str(EXACT),
    "scalars": str([list(row) for row in MATRIX]),
    "rows": str(list(MATRIX)),
    "strings": json.dumps([[str(x) for x in row] for row in EXACT]),
    "triangle": "[[4], [-0.1, 3], [0, 0.5, 1200]]",
    "script": f"import numpy as np\n# K [N/m]\nA = np.array({LIST}, dtype=float)\nb = [1, 2, 3]\n",
    "session": f">>> A\n{MATRIX!r}",
    "notebook": f"Out[3]:\n{MATRIX.astype('f4')!r}",
    "wrapped print": np.array2string(MATRIX, max_line_width=25),
    "wrapped repr": np.array_repr(MATRIX, max_line_width=30),
    "json": json.dumps({"name": "K [1]", "A": MATRIX.tolist(), "b": [[1], [2], [3]]}, indent=1),
    "pandas": json.dumps({k: dict(enumerate(row)) for k, row in enumerate(MATRIX.tolist())}),
    "matlab": f"A = {MATLAB};",
    "matlab lines": ">> A = [4, -0.1, ...\n 0  % first\n-.1, 3, 1/2\n0, .5, 1200]';\nn = 3;",
    "matlab display": "A =\n Columns 1 through 2\n4 -.1\n-.1 3\n0 .5\n Column 3\n0\n.5\n1200",
    "julia": MATLAB.replace("/", "//"),
    "mathematica": "Out[2]= {{4,-(1/10), 0}, {-1.*^-1, 3.`20, 1/2},\n {0, 0.5`, 1200}}//MatrixForm",
    "sympy": repr(sympy.Matrix(EXACT)),
    "sympy source": sympy.srepr(sympy.Matrix(EXACT)),
    "sympy pretty": sympy.pretty(sympy.Matrix(EXACT), use_unicode=True),
    "sympy latex": sympy.latex(sympy.Matrix(EXACT)),
    "mpmath": repr(mpmath.matrix(MATRIX)).replace("0.10000000000000001", "0.1"),
    "latex": f"The matrix is\n\\[ A = {PMATRIX}. \\]",
    "latex array": rf"$\left(\begin{{array}}{{cc|c}} {ROWS} \\ \end{{array}}\right)$",
    "latex table": "\\begin{tabular}{lrrr}\\toprule\n & a & b & c \\\\ \\midrule\n"
    r"a & 4 \\ b & $-0.1$ & 3 \\ c & 0 & .5 & 1200 \\ \bottomrule \end{tabular}",
    "brackets in a title": "Stiffness [[N/m]]\n4 -.1 0\n-.1 3 .5\n0 .5 1200",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_is_read_as_written(content):
    loaded = read(content, exact=True)
    assert loaded.exact == EXACT
    assert (loaded.matrix.toarray() == MATRIX).all()


@pytest.mark.parametrize("write", [str, repr, lambda a: json.dumps(a.tolist())])
def test_a_matrix_too_large_for_exact_entries(write):
    matrix = np.eye(201) + np.eye(201, k=1) / 4 + np.eye(201, k=-1) / 4
    with np.printoptions(threshold=10**6):
        assert (read(write(matrix)).matrix.toarray() == matrix).all()


@pytest.mark.parametrize("n", [2, 201])
def test_a_common_factor_scales_every_size(n):
    rows = "\n".join(" ".join(map(str, row)) for row in np.eye(n))
    assert (read(f"1.0e+03 *\n{rows}").matrix.toarray() == 1000 * np.eye(n)).all()


REFUSED = [
    (f"A = inv([\n{TABLE}\n])", "nothing is evaluated"),
    (f"A = [\n{TABLE}\n];\nA = A * A;", "nothing is evaluated"),
    (f"solve(matrix(c(\n{FLAT}\n), 3))", "nothing is evaluated"),
    (f"matrix(c({FLAT}), nrow = 3, ncol = 6)", "do not fill a square"),
    ("4 1\n1.0e+03 *\n1 3", "not above the whole matrix"),
    pytest.param("% note\n" * 100 + "1.0e+03 *\n4 1\n1 3", "common factor", id="late factor"),
    ("[[4 1]\n [1 3", "never closed"),
    ("[4 1]\n[1 3", "never closed"),
    ("(0, 0)\t4\n(0, 1)\t1\n:\t:\n(9, 9)\t4", "cut short with ': :'"),
    ("  [,1]\n[1,] 5", "only one number"),
    ('{"n": 2, ', "only one number"),
    pytest.param(PMATRIX.replace("4 &", "4 &" * 100_001), "more cells", id="long row"),
    (str(np.eye(40)), "cut short with '...'"),
    (repr(np.eye(40)), "cut short with '...'"),
    ("a b ... z\n1 0 ... 0\n0 1 ... 0\n... ... ... ...\n0 0 ... 1", "cut short with '...'"),
    (r"\begin{bmatrix} 2 & \cdots \\ \vdots & 2 \end{bmatrix}", "cut short with"),
    (LIST[:-3], "never closed"),
    (PMATRIX[:-5], "there is no .end"),
    (f"np.linalg.inv({LIST})", "nothing is evaluated"),
    (f"np.array({LIST}) + np.eye(3)", "nothing is evaluated"),
    (f"A = {LIST}\nA[0][0] = 5", "nothing is evaluated"),
    (f"A = np.array({LIST})\nnp.fill_diagonal(A, 9)", "nothing is evaluated"),
    (f"A = {MATLAB}; A = A * A;", "nothing is evaluated"),
    (f"{MATLAB}^2", "nothing is evaluated"),
    (f"{{'A': {LIST} * 2}}", "nothing is evaluated"),
    (f"{PMATRIX}^{{-1}}", "part of a formula"),
    (f"I + {PMATRIX}", "part of a formula"),
    ("[[2, __import__('os').getpid()], [1, 2]]", "nothing is evaluated"),
    ("[[2, 1 200], [1200, 2e9]]", "row 1, column 2 is '1 200'"),
    ("[3 1 - 2; -1 3]", "not square"),
    ("{{a, b, c}, {b, 2, 1}, {c, 1, 2}}", "row 1, column 1 is 'a'"),
    (r"\begin{pmatrix} 9 & 1\frac{1}{2} \\ 1.5 & 9 \end{pmatrix}", "row 1, column 2"),
    (r"\begin{pmatrix} 2 & 1 \\ & 2 \end{pmatrix}", "row 2, column 1 is blank"),
    ("[[1, 0, 0], [0, 1], [0, 0, 1]]", "row 2 has 2 entries"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED)
def test_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("use_unicode", [False, True])
def test_sympys_stacked_fractions(use_unicode):
    rows = [["4001/1000", "-89/125", "1/2"], ["-89/125", "9/2", "0"], ["1/2", "0", "5"]]
    text = sympy.pretty(sympy.Matrix(rows), use_unicode=use_unicode)
    assert read(text, exact=True).exact == [list(map(Fraction, row)) for row in rows]
