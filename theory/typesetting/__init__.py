"""Formulas for people: LaTeX, and the tidy forms of limits."""
