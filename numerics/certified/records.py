"""A certificate of rates as JSON data: writing it, reading it, and what it shows."""

import math
import re
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpz

from numerics.certified.check import NAMES, Checker, Enclosure, conjecture_holds, ordering_holds
from numerics.certified.counts import Rows
from numerics.certified.cyclic import MOST_BITS
from numerics.enclosures.precision import working_precision
from theory.algebra.rationals import to_fmpq
from theory.errors import InputError

#: An integer, a decimal or a fraction. Nothing has an exponent, so a short text is a short number.
_NUMBER = re.compile(r"(-?[0-9]{1,20000})(?:\.([0-9]{1,20000})|/([1-9][0-9]{0,20000}))?")
_FIELDS = {"kind", "format", "matrix", "groups", "bits", "rates"}
_ORDERING = "rho_ccd < rho_rpcd < rho_rcd"
_CONJECTURE = "ms_rpcd <= max((1 - 1/n)^n, (1 - mu/n)^(2*n))"


def decimals(enclosure: Enclosure) -> tuple[str, str]:
    """Both ends, with equally many places. If they are not decimals, they are fractions."""
    common = math.lcm(enclosure.low.denominator, enclosure.high.denominator)
    places = bisect_left(range(common.bit_length()), True, key=lambda p: pow(10, p, common) == 0)
    if 10**places % common:
        return str(to_fmpq(enclosure.low)), str(to_fmpq(enclosure.high))
    texts = (str(fmpz(int(end * 10**places))).zfill(places + 1) for end in enclosure[:2])
    low, high = (f"{text[:-places]}.{text[-places:]}" if places else text for text in texts)
    return low, high


def written(
    rows: Rows, labels: Sequence[int], bits: int, rates: Mapping[str, Enclosure]
) -> dict[str, Any]:
    return {
        "matrix": [[str(to_fmpq(entry)) for entry in row] for row in rows],
        "groups": list(labels),
        "bits": bits,
        "rates": {
            name: {
                "enclosure": list(decimals(claim)),
                "witness": [str(fmpz(entry)) for entry in claim.witness],
            }
            for name, claim in rates.items()
        },
    }


def validated(data: Mapping[str, Any]) -> list[str]:
    """What the certificate shows about its matrix, or an InputError that says why it does not.

    A field that is not checked is refused, since a reader would take it to be valid too.
    """
    if not data.keys() <= _FIELDS:
        raise InputError("it has fields besides its matrix, groups, bits and rates")
    rows = [[_number(entry) for entry in _list(row)] for row in _list(data.get("matrix"))]
    labels, bits, claims = _list(data.get("groups")), data.get("bits"), data.get("rates")
    if type(bits) is not int or not 2 <= bits <= MOST_BITS:
        raise InputError(f"its precision is not a whole number of bits from 2 to {MOST_BITS:,}")
    if any(type(label) is not int for label in labels):
        raise InputError("its groups are not whole numbers")
    if not (isinstance(claims, dict) and claims and claims.keys() <= set(NAMES)):
        raise InputError(f"its rates are not among {', '.join(NAMES)}")
    rates = {name: _enclosure(claim) for name, claim in claims.items()}
    with working_precision(bits):
        checker = Checker(rows, labels)
        for name, claim in rates.items():
            if claim.witness and name not in checker.maps:
                raise InputError(f"it has a witness for {name}, which takes none")
            if not checker.confirms(name, claim):
                raise InputError(f"its enclosure of {name} is not confirmed")
    shown = ["{1} <= {0} <= {2}".format(name, *decimals(claim)) for name, claim in rates.items()]
    found = {_ORDERING: ordering_holds(rates), _CONJECTURE: conjecture_holds(len(rows), rates)}
    decided = {text: holds for text, holds in found.items() if holds is not None}
    return shown + [text if holds else f"not ({text})" for text, holds in decided.items()]


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError("a list is missing from its matrix, its groups or its rates")
    return value


def _number(text: Any) -> Fraction:
    if not (isinstance(text, str) and (match := _NUMBER.fullmatch(text))):
        raise InputError("a number is not the text of an integer, a decimal or a fraction")
    whole, places, below = match.groups("")
    return Fraction(int(fmpz(whole + places)), int(fmpz(below or "1")) * 10 ** len(places))


def _enclosure(claim: Any) -> Enclosure:
    fields = claim if isinstance(claim, dict) else {}
    ends, witness = (list(map(_number, _list(fields.get(key)))) for key in ("enclosure", "witness"))
    if len(ends) != 2 or any(entry.denominator != 1 for entry in witness):
        raise InputError("a rate needs two ends, and a witness of whole numbers")
    if len(fields) != 2:
        raise InputError("a rate has fields besides its enclosure and its witness")
    return Enclosure(ends[0], ends[1], tuple(map(int, witness)))
