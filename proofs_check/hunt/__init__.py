"""The numerical search for a matrix on which a statement fails.

Nothing here is trusted. Floats propose a matrix, and ``concrete`` decides whether it refutes.
"""
