"""Exact algebra on elementary expressions: normal forms, signs, germs and limits."""
