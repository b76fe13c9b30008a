"""Derivations for symbolic n, from the matrix A and the coordinate update alone.

SymPy proposes each closed form here. Every step is kept as a statement, which ``proofs_check``
confirms by other means.
"""
