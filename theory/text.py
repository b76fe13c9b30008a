"""Trees to text that the parser reads back."""

from decimal import Decimal
from fractions import Fraction

from theory.tree import Expr, fold

SUM, PRODUCT, POWER, ATOM = range(4)
_OPERATORS = {
    "add": (" + ", SUM),
    "sub": (" - ", SUM),
    "mul": ("*", PRODUCT),
    "div": ("/", PRODUCT),
}


def digits_of(integer: int) -> str:
    """Like ``str``, which refuses integers of more than 4,300 digits."""
    return str(Decimal(integer))


def rational_text(value: Fraction) -> str:
    """The exact value, in a short form such as ``7``, ``1/3``, ``1.718`` or ``1e-30``."""
    fraction = digits_of(value.numerator)
    if value.denominator != 1:
        fraction += f"/{digits_of(value.denominator)}"
    if len(fraction) <= 6 and value.denominator < 10 and value.denominator != 5:
        return fraction
    places = value.denominator.bit_length()
    scaled, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder:
        return fraction
    padded = digits_of(scaled)
    digits = padded.rstrip("0")
    exponent = len(padded) - len(digits) - places
    sign = "-" if value < 0 else ""
    plain = format(Decimal(f"{digits}e{exponent}"), "f")
    decimal = sign + (plain if len(plain) <= len(digits) + 7 else f"{digits}e{exponent}")
    return decimal if len(decimal) <= max(len(fraction), 4) else fraction


def to_text(expression: Expr) -> str:
    return fold(expression, _print)[0]


def _print(node: Expr, args: list[tuple[str, int]]) -> tuple[str, int]:
    def operand(index: int, level: int) -> str:
        text, binding = args[index]
        signed_right = index == 1 and text.startswith("-")
        return f"({text})" if binding < level or signed_right else text

    if node.is_number:
        text = rational_text(node.value)
        return text, PRODUCT if "/" in text or node.value < 0 else ATOM
    if not args:
        return node.op, ATOM
    if node.op in _OPERATORS:
        sign, level = _OPERATORS[node.op]
        return operand(0, level) + sign + operand(1, level + 1), level
    if node.op == "neg":
        return "-" + operand(0, PRODUCT), PRODUCT
    if node.op == "pow":
        return f"{operand(0, ATOM)}^{operand(1, ATOM)}", POWER
    if node.op == "transpose":
        return operand(0, ATOM) + "'", ATOM
    return f"{node.op}({', '.join(text for text, _ in args)})", ATOM
