"""Counts what verify=True says of NIST's 54 certified fits: python -m tests.benchmarks.models.verification

A fit is wrong with under two correct digits in some parameter, and good with four or more in all of them.
"""

from collections import Counter

import cgtui
from tests.solvers.diagnosis.nist import FITS

if __name__ == "__main__":
    for preset in ("default", "memory"):
        counts, most = Counter(), 0
        for fit in FITS:
            for start in fit.starts:
                options = {"preset": preset, "max_iter": 3000, "verify": True}
                result = cgtui.minimize(fit.value_and_gradient, start, jac=True, **options)
                if result.success:
                    digits = fit.digits(result.x)
                    grade = "wrong" if digits < 2 else "good" if digits >= 4 else "between"
                    counts[grade] += 1
                    counts[grade, "doubted"] += result.message.startswith("Doubtful")
                    most = max(most, result.diagnosis_nfev)
        told = [
            f"{grade} {counts[grade]} ({counts[grade, 'doubted']} doubted)" for grade in ("wrong", "between", "good")
        ]
        print(f"{preset}: of the successes, {', '.join(told)}; at most {most} more evaluations")
