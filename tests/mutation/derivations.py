"""Mechanical changes to the source of the derivations.

Each runs in a process of its own: ``python -m tests.mutation.derivations MODULE NUMBER SECONDS``.
"""

import ast
import importlib.util
import json
import subprocess
import sys
from pathlib import Path

MODULES = ("iteration_matrices", "permutation_average", "exponential_sums")
_SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}


def _source(module):
    return Path(importlib.util.find_spec(f"theory.derivation.{module}").origin).read_text("utf-8")


def _sites(tree):
    return [
        node
        for node in ast.walk(tree)
        if (isinstance(node, ast.BinOp) and type(node.op) in _SWAPS)
        or (isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub))
        or (isinstance(node, ast.Constant) and type(node.value) is int)
    ]


def all_sites():
    return [(m, k) for m in MODULES for k in range(len(_sites(ast.parse(_source(m)))))]


def original_steps():
    from theory.derivation.index import steps_of
    from theory.language.names import MATRICES, SCALARS

    return {name: [step.chain for step in steps_of(name)] for name in SCALARS | MATRICES}


def fate_of(module, site, seconds=40):
    """``outcome`` is rejected, broken (no result, or none in time), unchanged or still true."""
    command = [sys.executable, "-m", __name__, module, str(site), str(seconds)]
    done = subprocess.run(
        command, input=json.dumps(original_steps()), capture_output=True, text=True,
        cwd=Path(__file__).parents[2], check=True,
    )  # fmt: skip
    return json.loads(done.stdout)


def _install(module, site):
    tree = ast.parse(_source(module))
    node = _sites(tree)[site]
    if isinstance(node, ast.Constant):
        node.value += 1
    else:
        node.op = _SWAPS.get(type(node.op), ast.UAdd)()
    name = f"theory.derivation.{module}"
    sys.modules[name] = mutant = importlib.util.module_from_spec(importlib.util.find_spec(name))
    exec(compile(tree, name, "exec"), mutant.__dict__)


def _judge(module, site, seconds, original):
    from proofs_check.audit.judge import judge_link
    from proofs_check.claims.catalogue import CLAIMS
    from tests.mutation.referee import referee
    from tests.mutation.statements import ACCEPTED
    from tests.soundness.clock import CutOff, cut_off_after
    from theory.language.notation import paper_statement

    try:
        with cut_off_after(seconds):
            _install(module, site)
            steps = original_steps()
            for chain in (chain for chains in steps.values() for chain in chains):
                paper_statement(chain)
    except (Exception, CutOff):
        return {"outcome": "broken", "objections": []}
    changed = [CLAIMS[f"derived-{name}"] for name in steps if steps[name] != original[name]]
    accepted = [c for c in changed if all(judge_link(x, c).verdict in ACCEPTED for x in c.links)]
    objections = [o for claim in accepted for link in claim.links if (o := referee(link, claim))]
    outcome = (
        "rejected" if len(accepted) < len(changed) else "still true" if changed else "unchanged"
    )
    return {"outcome": outcome, "objections": objections}


if __name__ == "__main__":
    print(json.dumps(_judge(sys.argv[1], *map(int, sys.argv[2:]), json.load(sys.stdin))))
