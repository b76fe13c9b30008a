"""Symbols for quantities that are measured by simulation."""

SYMBOLS: dict[str, str] = {}
