"""``python -m proofs_check`` is the ``rpcd`` command."""

from proofs_check.interface.cli import main

main()
