"""A derivation is a list of steps, each a chain of relations in the paper's notation."""

from dataclasses import dataclass

from theory.language.notation import paper_statement
from theory.language.tree import Statement


@dataclass(frozen=True)
class Step:
    reason: str
    chain: str

    @property
    def statement(self) -> Statement:
        return paper_statement(self.chain)
