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

SAME = {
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


REFUSED = [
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
