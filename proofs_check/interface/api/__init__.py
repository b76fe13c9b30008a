"""The public functions and their results. Import them from ``proofs_check``."""
