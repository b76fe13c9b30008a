"""The Coq proofs, from their sources: ``python -m tests.benchmarks.bench_coq``."""

import resource
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.bench_commands import RPCD, seconds


def main():
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "Peer.v").write_text("From Interval Require Import Tactic.")
        peer = seconds(["coqc", str(path)], repeats=5)
    own = seconds([*RPCD, "formal", "--processes", "2"], repeats=1)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"rpcd formal: {own:.0f} s, {own / peer:.0f} times loading Interval; {peak:.0f} MB")


if __name__ == "__main__":
    main()
