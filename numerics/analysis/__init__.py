"""The rates of coordinate descent on any positive definite matrix with unit diagonal.

Write A = R'R. In the energy coordinates Rx, updating coordinate i is the orthogonal projection
along column i of R, so reversing an order transposes its epoch map T. Hence E[T] and X ↦ E[TXT']
are self-adjoint there, and every rate but the cyclic one is an extreme eigenvalue of a symmetric
operator. The modules need SciPy and Numba.
"""
