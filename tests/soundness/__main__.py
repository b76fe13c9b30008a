"""The long run: ``python -m tests.soundness --cases 100000 --seed 1 --processes 2``."""

import argparse
import json
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from time import monotonic

from tests.soundness.routes import ROUTES, run

_BATCH = 500


def _batches(names, cases, seed):
    total, given = sum(ROUTES[name].weight for name in names), 0
    for name in names:
        before, given = given, given + ROUTES[name].weight
        count = cases * given // total - cases * before // total
        for start in range(0, count, _BATCH):
            yield name, min(_BATCH, count - start), f"{seed} {name} {start}"


def _report(results, seconds):
    distinct = len({(result.route, result.case) for result in results})
    print(f"{len(results):,} cases, {distinct:,} distinct, in {seconds:.0f} s\n")
    for name in ROUTES:
        if own := [result for result in results if result.route == name]:
            counts = Counter(result.verdict for result in own).most_common()
            mean = 1000 * sum(result.seconds for result in own) / len(own)
            listed = ", ".join(f"{count} {verdict}" for verdict, count in counts)
            print(f"{name:14}{len(own):7}{mean:7.1f} ms   {listed}")
    faults = defaultdict(list)
    for result in results:
        if result.fault:
            faults[result.kind, result.fault].append(result)
    print(f"\n{sum(map(len, faults.values()))} faults, of {len(faults)} kinds")
    for (kind, fault), found in sorted(faults.items()):
        routes = Counter(result.route for result in found)
        example = min(found, key=lambda result: len(result.case))
        print(f"\n{kind}: {fault} ({', '.join(f'{n} by {r}' for r, n in routes.items())})")
        print(f"    {example.case[:600]}")
        if example.detail:
            print(f"    {ascii(example.detail[:600])[1:-1]}")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.soundness", description=__doc__)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--routes", nargs="+", choices=ROUTES, default=list(ROUTES))
    parser.add_argument("--patience", type=float, default=1, help="multiplies each time limit")
    parser.add_argument("--faults", type=Path, help="write every fault here, as lines of JSON")
    options, start = parser.parse_args(), monotonic()
    with ProcessPoolExecutor(options.processes) as pool:
        batches = _batches(options.routes, options.cases, options.seed)
        futures = [pool.submit(run, *batch, options.patience) for batch in batches]
        results = [result for future in futures for result in future.result()]
    _report(results, monotonic() - start)
    faults = [json.dumps(result._asdict()) + "\n" for result in results if result.fault]
    if options.faults:
        options.faults.write_text("".join(faults), encoding="utf-8")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
