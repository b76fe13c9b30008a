"""Symbolic side of rpcd-verify: derivations, the expression language, limits and LaTeX.

Internal. The supported interface is ``proofs_check.__all__``.
"""

__all__: list[str] = []
