"""A derivation is a list of steps, each a chain of relations in the paper's notation."""

from dataclasses import dataclass

from theory.language.notation import paper_statement
from theory.language.tree import Expr, Statement, substitute


@dataclass(frozen=True)
class Step:
    reason: str
    chain: str

    @property
    def statement(self) -> Statement:
        return paper_statement(self.chain)


def conclusion(steps: list[Step]) -> Expr:
    """The derived formula: the end of the last chain."""
    return substitute(steps[-1].statement.terms[-1], {})
