"""The report: one outline, written as HTML, as LaTeX, or (its errata alone) as Markdown."""
