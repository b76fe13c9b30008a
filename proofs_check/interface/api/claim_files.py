"""A user's file of claims, from TOML to a catalogue. It is data, and nothing in it is run."""

import json
import os
import re
import tomllib
from collections.abc import Collection
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from proofs_check.claims.catalogue import CLAIMS, Catalogue
from proofs_check.claims.model import Claim
from proofs_check.interface.api.abbreviations import Abbreviations, in_order, inside, quoted
from proofs_check.interface.api.arguments import as_setting, derive_names_in, require_seconds
from proofs_check.search.isolation import Progress, within
from proofs_check.verdicts import Verdict
from theory.deadline import OutOfTimeError
from theory.errors import InputError, OutOfReachError
from theory.language.names import suggestion
from theory.language.tree import Statement
from theory.reading.meanings import link_of, meaning_of
from theory.reading.propositions import Domain, Setting, read_domain

MAX_BYTES, MAX_LINE = 1_000_000, 10_000
MAX_CLAIMS, MAX_ABBREVIATIONS, MAX_LISTED = 1000, 200, 100
MAX_ID, MAX_TITLE = 48, 300

_FIELDS = ("id", "title", "statement", "setting", "where", "uses", "expect")
#: A short timeout leaves claims undecided, and should not make their file invalid.
_LEAST_SECONDS_TO_READ = 10


def read_claims(path: str | os.PathLike[str], timeout: float) -> Catalogue:
    """All of the file is read before anything is judged, and the names it needs are derived."""
    require_seconds(timeout)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"claims must be the path of a TOML file, not a {type(path).__name__}.")
    with inside(_printable(str(path))):
        data = _toml(_text_of(Path(path)))
        _require_known(data, ("let", "claim"))
        abbreviations, tables = _abbreviations(data.get("let", {})), _by_id(data.get("claim", []))
        claims = []
        for identifier, table in tables.items():
            try:
                claims.append(_claim(table, abbreviations, tables, timeout))
            except InputError as error:
                raise InputError(f"claim {quoted(identifier)}, {error}") from None
        in_order({claim.id: claim.uses for claim in claims}, "claim {}, uses")
    derive_names_in(" ".join(name for claim in claims for name in claim.mentioned))
    return Catalogue(claims, _printable(Path(path).name))


def _text_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read it: {getattr(error, 'strerror', error)}.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"A file of claims may have {MAX_BYTES:,} bytes.")
    try:  # JSON's rule tells UTF-8, -16 and -32 apart, with or without a byte-order mark
        return re.sub(r"\r\n?", "\n", data.decode(json.detect_encoding(data)))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8 or UTF-16. Save the file as UTF-8.") from None


def _toml(text: str) -> dict[str, Any]:
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > MAX_LINE:  # a dotted key costs tomllib the square of its length
            raise InputError(f"Line {number} has more than {MAX_LINE:,} characters.")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        hint = " Text with a backslash goes in 'single quotes'." * ("\\" in str(error))
        raise InputError(f"This is not TOML: {_printable(str(error))}.{hint}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError("A value nests too deep, or a number is too long.") from None


def _require_known(table: dict[str, Any], keys: tuple[str, ...]) -> None:
    for key in table:
        if key not in keys:
            hint = suggestion(key, keys) or f" The keys are {', '.join(keys)}."
            raise InputError(f"Unknown key {quoted(key)}.{hint}")


def _abbreviations(table: Any) -> Abbreviations:
    if not isinstance(table, dict):
        raise InputError("Abbreviations go under one heading [let], with single brackets.")
    if len(table) > MAX_ABBREVIATIONS:
        raise InputError(f"A file may have {MAX_ABBREVIATIONS} abbreviations.")
    texts = {}
    for name, value in table.items():
        with inside(f"let {quoted(name)}"):
            is_number = type(value) in (int, Decimal)
            texts[name] = str(Decimal(value)) if is_number else _string(value)
    return Abbreviations(texts)


def _by_id(tables: Any) -> dict[str, dict[str, Any]]:
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError("Each claim starts with the line [[claim]], with double brackets.")
    if not 0 < len(tables) <= MAX_CLAIMS:
        raise InputError(f"It has {len(tables)} of [[claim]], and needs 1 to {MAX_CLAIMS:,}.")
    found: dict[str, dict[str, Any]] = {}
    for number, table in enumerate(tables, start=1):
        identifier = table.get("id")
        name = f"claim {quoted(identifier) if isinstance(identifier, str) else number}"
        with inside(name):
            _require_known(table, _FIELDS)
        with inside(f"{name}, id"):
            identifier = _string(identifier)
            if not 0 < len(identifier) <= MAX_ID or identifier != _printable(identifier):
                raise InputError(f"Give 1 to {MAX_ID} printable characters, with no spare blanks.")
            if identifier in CLAIMS:
                raise InputError("One of the paper's claims has this id. Choose another.")
            if identifier in found:
                first = list(found).index(identifier) + 1
                raise InputError(f"It is repeated: claims {first} and {number} both have it.")
        found[identifier] = table
    return found


def _claim(
    table: dict[str, Any], abbreviations: Abbreviations, ids: Collection[str], timeout: float
) -> Claim:
    with inside("setting"):
        setting = as_setting(_printable(_string(table.get("setting", "family"))))
    with inside("statement"):
        if not (texts := _strings(table.get("statement"))):
            raise InputError("The list is empty.")
    statements = []
    for number, text in enumerate(texts, start=1):
        with inside(f"statement {number}" if len(texts) > 1 else "statement"):
            statements.append(abbreviations.statement(text, setting))
    with inside("where"):
        clauses = filter(str.strip, _strings(table.get("where", [])))
        conditions = [x for text in clauses for x in abbreviations.conditions(text, setting)]
        domain = _domain(conditions, setting, max(timeout, _LEAST_SECONDS_TO_READ))
    with inside("title"):
        if len(title := _string(table.get("title", ""))) > MAX_TITLE:
            raise InputError(f"It has {len(title)} characters. The limit is {MAX_TITLE}.")
    with inside("uses"):
        for used in (uses := _strings(table.get("uses", []))):
            if used not in ids and used not in CLAIMS:
                hint = suggestion(used, [*ids, *CLAIMS])
                raise InputError(f"Neither the file nor the paper has {quoted(used)}.{hint}")
    with inside("expect"):
        if (expect := _string(table.get("expect", "proved"))) not in list(Verdict):
            raise InputError(f"It must be one of {', '.join(Verdict)}, not {quoted(expect)}.")
    written = _printable(", ".join(texts))
    return Claim(
        table["id"],
        _printable(_with_backslashes(title))
        or (written if len(written) <= 80 else f"{written[:77]}..."),
        (),
        partial(tuple, statements),
        setting,
        domain,
        uses=tuple(uses),
        expect=Verdict(expect),
    )


def _domain(conditions: list[Statement], setting: Setting, seconds: float) -> Domain:
    """Telling bounds from other conditions takes algebra, and so needs a time limit."""
    if not conditions:
        return read_domain((), setting)
    meanings = [meaning_of(term, setting) for chain in conditions for term in chain.terms]
    derive_names_in(" ".join(name for meaning in meanings for name in meaning.ops))
    try:
        return within(seconds, partial(_read_domain, conditions, setting))
    except (OutOfTimeError, OutOfReachError) as error:
        cause = str(error) or f"the time limit of {seconds:g} s was reached"
        raise InputError(f"The conditions could not be read: {cause}.") from None


def _read_domain(conditions: list[Statement], setting: Setting, _: Progress) -> Domain:
    return read_domain(conditions, setting, partial(link_of, setting))


def _string(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError("It is missing." if value is None else "It must be text, in quotes.")
    return value


def _strings(value: Any) -> list[str]:
    """One text stands for a list of one."""
    if isinstance(value, list) and len(value) > MAX_LISTED:
        raise InputError(f"A list may have {MAX_LISTED} members.")
    return list(map(_string, value if isinstance(value, list) else [value]))


def _with_backslashes(text: str) -> str:
    r"""Between double quotes, TOML takes the start of \rho or \tau for a control character."""
    commands = r"[\b\f\r](?=[a-z])|\t(?=au|heta|imes|ext|ilde|o\b|op\b)|\n(?=u\b|abla|eq\b|orm\b)"
    return re.sub(commands, lambda match: json.dumps(match[0]).strip('"'), text)


def _printable(text: str) -> str:
    """One line, in which what a terminal would act on is spelled as an escape."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in " ".join(text.split()))
