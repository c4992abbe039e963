"""Put every claim to Z3, then hold many builds to the proofs. The exit status is 1 on a failure."""

import argparse
import sys
from collections import Counter
from itertools import chain

from proofs import degree, detour, route, tie
from proofs.builds import Build
from proofs.samples import large_samples, samples


def failed_claims() -> int:
    failures = 0
    for claim in chain(degree.claims(), detour.claims()):
        holds = claim.holds()
        failures += not holds
        kind = "control" if claim.satisfiable else "theorem"
        print(f"{'ok' if holds else 'FAILED':6} {kind}  {claim.name}", flush=True)
    return failures


def failed_builds(rounds: int) -> int:
    failures, seen = 0, Counter[str]()
    for name, rows in chain(samples(rounds), large_samples()):
        build = Build.of(rows)
        findings = [*route.facts(build), *route.routes(build)]
        seen.update(sets=1, stars=len(build.neighbours), trimmed=len(build.printed - build.trimmed))
        seen.update(step for step, _ in findings)
        if wrong := {*tie.discrepancies(build), *(step for step, holds in findings if not holds)}:
            failures += 1
            print(f"FAILED {name}: {sorted(wrong)} on {rows}", flush=True)
    for what, count in seen.items():
        print(f"{count:9,} {what}")
    return failures


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs", description=__doc__)
    parser.add_argument("--rounds", type=int, default=100, help="of small sets (default: 100)")
    rounds = parser.parse_args(arguments).rounds
    failures = failed_claims() + failed_builds(rounds)
    print(f"{failures} failures")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
