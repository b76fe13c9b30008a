"""Statements in the paper's notation, evaluated on concrete matrices by the coordinate update.

This finds counterexamples, and is a witness independent of the symbolic proofs.
"""
