"""Hunts every claim that we know to be false, over several seeds, and then every other claim of our rules.

Run `python tests/benchmarks/hunts.py [SEEDS [STEPS]]`. STEPS is how long a true claim is hunted, for each seed.
It exits with 1 if a false claim stands, or needs more than 3 variables or 5 iterations, or if a true one breaks.
"""

import sys
import time

from cgtui.hunt.hunter import DEFAULT_SECONDS, Hunter
from cgtui.inputs.choices import Choices
from solvers.rules import RULES

FALSE = (
    "aoaah",
    "mtt-printed",
    "beta = gy/pp; claim < 0 under strong Wolfe",
    "beta = gy/dy - 2*yy*gd/dy**2; claim <= 0.9",
    "beta = gy/dy - 2*yy*gd/dy**2; claim <= 0.876",
)


def hunted(rule, seed, steps):
    hunter, began = Hunter(Choices(rule=rule), seed), time.process_time()
    hunter.hunt(lambda: hunter.has_done(steps) or time.process_time() - began > DEFAULT_SECONDS)
    return hunter, time.process_time() - began


def main(seeds=3, steps=1500):
    wrong = 0
    for rule in FALSE:
        hunters, seconds = zip(*(hunted(rule, seed, 10**9) for seed in range(seeds)), strict=True)
        found = [hunter.found for hunter in hunters if hunter.found]
        n, k = max((one.n for one in found), default=0), max((one.k for one in found), default=0)
        wrong += len(found) < seeds or n > 3 or k > 5
        print(f"{rule:46} broken by {len(found)} of {seeds} seeds, n ≤ {n}, k ≤ {k}, in {max(seconds):.1f} s at most")
    for rule in (rule for rule in RULES.values() if rule.claim and rule.id not in FALSE):
        hunters = [hunted(rule.id, seed, steps)[0] for seed in range(seeds)]
        wrong += (broken := any(hunter.found or hunter.unconfirmed for hunter in hunters))
        tried, worst = sum(hunter.steps for hunter in hunters), min(hunter.least_descent for hunter in hunters)
        print(
            f"{rule.id:10} {'BROKEN' if broken else 'stands'} after {tried:,} steps, worst {worst:<10.6g} {rule.claim}"
        )
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
