"""The textbook facts on which proofs may rest, each with what is checked at every use."""

FACTS = {
    "gauss-seidel": (
        "Gauss–Seidel splitting. Updating the coordinates in turn is forward substitution in "
        "(D − N)x⁺ = Nᵀx. It needs a non-zero diagonal, which every setting has. For a "
        "positive definite A no update raises f, and an epoch lowers it at every x ≠ 0 "
        "(Ostrowski–Reich). The maps and the signs of their exponents are checked."
    ),
    "counting": "Exactly (n − k)! of the n! permutations take k prescribed distinct values.",
    "spectral-theorem": (
        "Spectral theorem. The norm, the powers and the quadratic form of a symmetric matrix are "
        "given by its eigenvalues, and xᵀMx ≤ ‖M‖ ‖x‖². They bound its entries and add up to "
        "its trace, and the sums of their powers obey Hölder's inequality. The matrix's form is "
        "checked."
    ),
    "perron-frobenius": (
        "Perron–Frobenius. A positive eigenvector of a non-negative matrix belongs to its "
        "spectral radius. The signs of the entries and the eigenvector equation are checked."
    ),
    "descartes": (
        "Descartes' rule of signs. A polynomial whose coefficients change sign once has one "
        "positive root. It defines r, and r < 1 because the polynomial equals 1 − t at 1."
    ),
    "positive-maps": (
        "Russo–Dye. A map that preserves positive semidefiniteness attains its norm at I, so its "
        "spectral radius is its rate of growth on I. That I lies in an invariant plane is checked."
    ),
    "tower-property": (
        "Tower property. For independent, identically distributed steps, a bound on one step's "
        "mean that holds from every point iterates. That bound and the factor's sign are checked."
    ),
    "binomial-theorem": "Binomial theorem, with its derivatives. The range of each sum is checked.",
    "identity-theorem": (
        "Two rational functions that agree on an interval agree wherever both are defined."
    ),
    "monotone-lhopital": (
        "Monotone form of l'Hôpital's rule. If f and g vanish at an end, g′ has no zero and "
        "f′/g′ decreases strictly, then so does f/g. The hypotheses are the claim's statement."
    ),
}
