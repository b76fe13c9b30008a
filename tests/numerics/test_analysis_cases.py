"""Matrices with unit diagonal that are hard in different ways, and their rates by brute force."""

import numpy as np
from scipy.linalg import block_diag, toeplitz

from numerics import dense


def scaled(matrix):
    root = np.sqrt(np.diag(matrix))
    result = (matrix + matrix.T) / 2 / np.outer(root, root)
    np.fill_diagonal(result, 1)
    return result


def wishart(n, rng):
    x = rng.standard_normal((n, n + 2))
    return scaled(x @ x.T)


def ill_conditioned(n, rng):
    basis = np.linalg.qr(rng.standard_normal((n, n)))[0]
    return scaled(basis * np.logspace(-8, 0, n) @ basis.T)


def near_identity(n, rng):
    return scaled(np.eye(n) + 0.02 * rng.standard_normal((n, n)))


def near_family(n, rng):
    """Its slowest mode is nearly (n - 1)-fold."""
    return scaled(dense.family(n, -0.8) + 1e-4 * rng.standard_normal((n, n)))


def twin_blocks(n, rng):
    """Its slowest mode is exactly double."""
    block = wishart(n // 2, rng)
    return block_diag(block, block)


def graph(n, rng):
    weights = np.triu(rng.exponential(size=(n, n)) * (rng.random((n, n)) < 0.3), 2) + np.eye(n, k=1)
    weights += weights.T
    return scaled(np.diag(weights.sum(axis=1) + 1e-4) - weights)


def band(n, rng):
    return scaled(toeplitz(np.r_[6 + rng.random() / 100, -4, 1, np.zeros(n - 3)]))


KINDS = (wishart, ill_conditioned, near_identity, near_family, twin_blocks, graph, band)


def radius(matrix):
    return abs(np.linalg.eigvals(matrix)).max()


def brute_force(matrix):
    """From the definitions, over all n! orders. Energy coordinates keep the eigenvalues stable."""
    n, root = len(matrix), np.linalg.cholesky(matrix).T
    epochs = np.array(list(dense.permutation_maps(matrix)))
    energy, steps = (
        root @ maps @ np.linalg.inv(root)
        for maps in (epochs, np.array(list(dense.coordinate_maps(matrix))))
    )
    return {
        "rho_ccd": radius(dense.cyclic_map(matrix)),
        "rho_rpcd": radius(dense.mean(energy)),
        "rho_rcd": radius(dense.mean(steps)) ** n,
        "ms_rpcd": radius(dense.moment_operator(energy)),
        "ms_rcd": radius(dense.moment_operator(steps)) ** n,
        "norm_S": radius(dense.second_moment(epochs, np.eye(n))),
        "norm_G": radius(dense.second_moment(energy, np.eye(n))),
    }
