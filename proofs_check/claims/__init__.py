"""The claims, one file for each part of the paper.

In a statement, x is an arbitrary vector, and the starting point of x_rcd and x_rpcd.
"""
