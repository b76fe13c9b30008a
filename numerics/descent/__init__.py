"""Coordinate descent with exact line search: CCD, CCD-π, RCD and RPCD.

``methods``, ``batches`` and ``measured_rates`` need only NumPy. The other modules need Numba.
"""
