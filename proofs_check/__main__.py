"""``python -m proofs_check`` is the ``rpcd`` command."""

from proofs_check.cli import main

main()
