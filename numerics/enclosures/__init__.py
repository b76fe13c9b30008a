"""Rigorous numbers: balls at a point, Taylor models on a box, and confirmed digits."""
