"""Rigorous enclosures of the rates of one matrix, whose entries are exact.

``check`` and ``counts`` are trusted, and use only exact and ball arithmetic. ``proposals`` finds
the enclosures and witnesses that they check, and ``enclosing`` puts the two together.
"""
