"""Numerical side of rpcd-verify: certified digits, dense matrices and the algorithms.

Internal. The supported interface is ``proofs_check.__all__``.
"""

__all__: list[str] = []
