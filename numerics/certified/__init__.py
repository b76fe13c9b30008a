"""Rigorous enclosures of the rates of one matrix, whose entries are exact.

``counts``, ``cyclic``, ``check`` and ``records`` are trusted, and use only exact and ball
arithmetic. ``proposals`` finds what they check, and ``enclosing`` puts the two together.
"""
