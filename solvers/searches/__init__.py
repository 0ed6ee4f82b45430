"""The line searches. None of the five papers says how its trials are picked, so that part is ours."""

from solvers.parameters import below
from solvers.searches.conditions import curvature, decrease, strong_curvature, ywl_curvature, ywl_decrease
from solvers.searches.halving import backtrack, bisect
from solvers.searches.interpolation import interpolate
from solvers.searches.search import Search

_BELOW_HALF = (below("delta", 0.5),)

SEARCHES = {
    search.id: search
    for search in (
        Search(
            "approx-wolfe",
            "Strong Wolfe that goes on by slopes alone once changes in f sink below rounding (Hager, Zhang 2005).",
            decrease,
            strong_curvature,
            interpolate,
            {"delta": 1e-4, "sigma": 0.1, "epsilon": 1e-9, "refine": 1, "scaled": 0, "force_after": 0},
            approximate=True,
        ),
        Search(
            "strong-wolfe",
            "Enough decrease, and a small slope of either sign. Brackets, then interpolates.",
            decrease,
            strong_curvature,
            interpolate,
            {"delta": 1e-4, "sigma": 0.1, "refine": 1, "scaled": 0, "force_after": 0},
        ),
        Search(
            "wolfe",
            "Enough decrease, and a slope that is no longer steeply downhill. Brackets, then interpolates.",
            decrease,
            curvature,
            interpolate,
            {"delta": 1e-4, "sigma": 0.9, "refine": 1, "scaled": 0, "force_after": 0},
        ),
        Search(
            "ywl",
            "The Yuan–Wei–Lu conditions: Wolfe's, each with an extra term. Brackets, then interpolates.",
            ywl_decrease,
            ywl_curvature,
            interpolate,
            {"delta": 0.1, "delta1": 0.05, "sigma": 0.9, "refine": 1, "scaled": 0, "force_after": 0},
            requires=_BELOW_HALF,
        ),
        Search(
            "bisection",
            "The weak Wolfe conditions, by doubling and halving from α = 1.",
            decrease,
            curvature,
            bisect,
            {"delta": 0.01, "sigma": 0.1, "force_after": 0},
            stops_at_hills=False,
            first_step=lambda guess: 1.0,
        ),
        Search(
            "armijo",
            "Enough decrease and nothing else, by backtracking.",
            decrease,
            None,
            backtrack,
            {"delta": 1e-4, "scaled": 0, "force_after": 0},
            # It can only shorten a step, so it has to start long.
            first_step=lambda guess: 2 * guess,
        ),
        Search(
            "exact",
            "Goes on until φ′(α) = 0, as nearly as rounding allows.",
            decrease,
            strong_curvature,
            interpolate,
            {"delta": 1e-4, "sigma": 0.1, "epsilon": 1e-9, "scaled": 0},
            approximate=True,
            aim=1e-14,
            requires=_BELOW_HALF,
        ),
    )
}

__all__ = ["SEARCHES", "Search"]
