"""The ``[let]`` table of a file of claims: names that stand for expressions."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from graphlib import CycleError, TopologicalSorter

from proofs_check.interface.api.arguments import _parsed
from theory.errors import InputError
from theory.language.parser import MAX_DEPTH, Vocabulary, parse_expression, parse_statements
from theory.language.tree import Expr, Statement, fold, replaced
from theory.reading.meanings import vocabulary_of
from theory.reading.propositions import Setting

#: Numbers, names and operations in one term, once its abbreviations are written out.
MAX_NODES = 4000
_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
#: The e of 1e5 belongs to the number.
_WORDS = re.compile(rf"[0-9.]+([eE][-+−]?[0-9]+)?|(?P<name>{_NAME.pattern})(?P<bracket>\s*\()?")
_OPERATORS = {"num", "add", "sub", "mul", "div", "neg", "pow", "rpow"}
_LANGUAGE = vocabulary_of(Setting.FAMILY)


@contextmanager
def inside(place: str) -> Iterator[None]:
    """Starts the message of an InputError with the place."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:60]}...")


def in_order(needs: Mapping[str, Iterable[str]], place: str) -> list[str]:
    """Each after those that it needs. ``place`` has {} for a member of a cycle."""
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        where = place.format(quoted(cycle[0]))
        raise InputError(f"{where}: There is a cycle: {' -> '.join(cycle)}.") from None


class Abbreviations:
    """Each is put in as a tree, so ``2*a`` with ``a = "1 + t"`` is ``2*(1 + t)``."""

    def __init__(self, texts: dict[str, str]) -> None:
        self._texts = texts
        self._trees: dict[Expr, Expr] = {}
        self._fitting: set[tuple[str, Setting]] = set()
        self._any_shape = Vocabulary(_LANGUAGE.symbols.union(texts), _LANGUAGE.functions)
        for name in texts:
            with inside(f"let {quoted(name)}"):
                self._require_free(name)
        self._needs: dict[str, set[str]] = {}
        for name, text in texts.items():
            with inside(f"let {quoted(name)}"):
                self._needs[name] = self._named_in(text)
        self._order = in_order(self._needs, "let {}")
        for name in self._order:
            self._needs[name].update(*[self._needs[other] for other in self._needs[name]])
            with inside(f"let {quoted(name)}"):
                self._trees[Expr(name)] = self._expression(texts[name], self._any_shape)

    def statement(self, text: str, setting: Setting) -> Statement:
        first, *others = self.conditions(text, setting)
        if others:
            raise InputError("Put several statements in a list, and conditions in 'where'.")
        return first

    def conditions(self, text: str, setting: Setting) -> list[Statement]:
        language = vocabulary_of(setting)

        def check(part: Expr | Statement) -> object:
            return language.check(
                self._written_out(part) if isinstance(part, Expr) else self._chain(part)
            )

        vocabulary = replace(self._any_shape, check=check)
        # Whether an abbreviation has a meaning depends on the setting of the claim that uses it.
        named = self._named_in(text)
        named.update(*[self._needs[name] for name in named])
        for name in self._order:
            if name in named and (name, setting) not in self._fitting:
                with inside(f"let {quoted(name)}"):
                    _parsed(partial(self._expression, vocabulary=vocabulary), self._texts[name])
                self._fitting.add((name, setting))
        return _parsed(lambda x: list(map(self._chain, parse_statements(x, vocabulary))), text)

    def _expression(self, text: str, vocabulary: Vocabulary) -> Expr:
        return self._written_out(parse_expression(text, vocabulary))

    def _require_free(self, name: str) -> None:
        if len(name) > 40 or not _NAME.fullmatch(name):
            raise InputError("A name has up to 40 of a-z, A-Z, 0-9 and _, and no digit first.")
        if name not in {*_LANGUAGE.symbols, *_LANGUAGE.functions, *_OPERATORS}:
            with suppress(InputError):  # other spellings, such as e and ln, do not come back
                if parse_expression(name, self._any_shape) is Expr(name):
                    return
        raise InputError("The language already has this name. Choose another.")

    def _named_in(self, text: str) -> set[str]:
        found = [match for match in _WORDS.finditer(text) if match["name"] in self._texts]
        for match in found:
            if match["bracket"]:  # it looks like a call, and would be read as a product
                raise InputError(
                    f"The abbreviation '{match['name']}' takes no arguments, at column "
                    f"{match.start() + 1}. Write {match['name']}*(...) for a product."
                )
        return {match["name"] for match in found}

    def _chain(self, chain: Statement) -> Statement:
        return Statement(tuple(map(self._written_out, chain.terms)), chain.relations)

    def _written_out(self, part: Expr) -> Expr:
        used = {name: self._trees[name] for name in map(Expr, part.ops & self._texts.keys())}
        if not used:
            return part
        tree = replaced(part, used)
        if tree.depth > MAX_DEPTH:
            raise InputError(f"Written out, it nests more than {MAX_DEPTH} operations deep.")
        if fold(tree, _size) > MAX_NODES:
            raise InputError(f"Written out, it has more than {MAX_NODES:,} symbols.")
        return tree


def _size(_: Expr, inner: list[int]) -> int:
    return 1 + sum(inner)
