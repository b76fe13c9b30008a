"""Judging the claims, and what follows from the verdicts."""
