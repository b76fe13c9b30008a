"""Proofs of statements in the paper's notation, for symbolic n.

Matrices, sums and expectations are reduced to relations between scalars, which the normal form
or a certificate then settles.
"""
