"""The line searches: ours, and then those that we infer from the papers' tables."""

from solvers.parameters import below
from solvers.searches.authors import AUTHORS_SEARCHES
from solvers.searches.bracketing import BracketingSearch
from solvers.searches.conditions import curvature, decrease, strong_curvature, ywl_curvature, ywl_decrease
from solvers.searches.halving import backtrack, bisect
from solvers.searches.interpolation import interpolate
from solvers.searches.search import Search

_BELOW_HALF = (below("delta", 0.5),)

SEARCHES: dict[str, Search] = {
    search.id: search
    for search in (
        BracketingSearch(
            "approx-wolfe",
            "Strong Wolfe that goes on by slopes alone once changes in f sink below rounding (Hager, Zhang 2005).",
            decrease,
            strong_curvature,
            {"delta": 1e-4, "sigma": 0.1, "epsilon": 1e-9, "refine": 1, "scaled": 0, "force_after": 0},
            next_trial=interpolate,
            approximate=True,
        ),
        BracketingSearch(
            "strong-wolfe",
            "Enough decrease, and a small slope of either sign. Brackets, then interpolates.",
            decrease,
            strong_curvature,
            {"delta": 1e-4, "sigma": 0.1, "refine": 1, "scaled": 0, "force_after": 0},
            next_trial=interpolate,
        ),
        BracketingSearch(
            "wolfe",
            "Enough decrease, and a slope that is no longer steeply downhill. Brackets, then interpolates.",
            decrease,
            curvature,
            {"delta": 1e-4, "sigma": 0.9, "refine": 1, "scaled": 0, "force_after": 0},
            next_trial=interpolate,
        ),
        BracketingSearch(
            "ywl",
            "The Yuan–Wei–Lu conditions: Wolfe's, each with an extra term. Brackets, then interpolates.",
            ywl_decrease,
            ywl_curvature,
            {"delta": 0.1, "delta1": 0.05, "sigma": 0.9, "refine": 1, "scaled": 0, "force_after": 0},
            next_trial=interpolate,
            requires=_BELOW_HALF,
        ),
        BracketingSearch(
            "bisection",
            "The weak Wolfe conditions, by doubling and halving from α = 1.",
            decrease,
            curvature,
            {"delta": 0.01, "sigma": 0.1, "force_after": 0},
            next_trial=bisect,
            stops_at_hills=False,
            first_step=lambda guess: 1.0,
        ),
        BracketingSearch(
            "armijo",
            "Enough decrease and nothing else, by backtracking.",
            decrease,
            None,
            {"delta": 1e-4, "scaled": 0, "force_after": 0},
            next_trial=backtrack,
            # It can only shorten a step, so it has to start long.
            first_step=lambda guess: 2 * guess,
        ),
        BracketingSearch(
            "exact",
            "Goes on until φ′(α) = 0, as nearly as rounding allows.",
            decrease,
            strong_curvature,
            {"delta": 1e-4, "sigma": 0.1, "epsilon": 1e-9, "scaled": 0},
            next_trial=interpolate,
            approximate=True,
            aim=1e-14,
            requires=_BELOW_HALF,
        ),
        *AUTHORS_SEARCHES,
    )
}

__all__ = ["SEARCHES", "Search"]
