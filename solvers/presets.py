"""Our own best method, each paper's experiment as its text states it, and three as their tables were made."""

from dataclasses import dataclass, field

from solvers.method import Stops
from solvers.parameters import Values


@dataclass(frozen=True)
class Preset:
    """`parameters` are the search's. `ours` says what the paper leaves open and we had to choose."""

    id: str
    about: str
    rule: str
    search: str
    parameters: Values = field(default_factory=dict)
    restart: str = "none"
    recovers: bool = False
    stops: Stops = field(default_factory=Stops)
    ours: str = ""
    searches_uphill: bool = False


PRESETS = {
    preset.id: preset
    for preset in (
        Preset(
            "default",
            "Our best general method. After a failed search it tries again along −g.",
            "mbfgs",
            "approx-wolfe",
            {"sigma": 0.5, "refine": 2, "scaled": 1},
            restart="adaptive",
            recovers=True,
        ),
        Preset(
            "memory",
            "Limited-memory BFGS with corrected pairs. It needs fewer calls than any CG method here, and more memory.",
            "memory",
            "approx-wolfe",
            {"sigma": 0.9, "refine": 0, "scaled": 1},
            recovers=True,
        ),
        Preset(
            "bza",
            "The experiment of Baluch, Salleh, Alhawarat 2018. Stops after 500 s.",
            "bza",
            "wolfe",
            {"delta": 0.1, "sigma": 0.5},
            stops=Stops(time_limit=500),
            ours="how trials are picked, and refining the first one",
        ),
        Preset(
            "ywl",
            "The experiment of Li, Wang, Jin, Pham 2018. Forces a step after more than 6 trials, and stops after "
            "800 iterations or when f hardly changes, which is not convergence.",
            "ywl",
            "ywl",
            {"delta": 0.1, "delta1": 0.05, "sigma": 0.9, "refine": 0, "force_after": 6},
            stops=Stops(max_iter=800, small_change=True),
            ours="how trials are picked",
        ),
        Preset(
            "aoaah",
            "The experiment of Ayinde et al. 2024, with the weak Wolfe conditions that it prints.",
            "aoaah",
            "wolfe",
            {"delta": 1e-4, "sigma": 0.9, "refine": 0},
            ours="how trials are picked, and the iteration limit",
        ),
        Preset(
            "mtt",
            "The experiment of Ishak, Azmi, Marjugi 2024. Stops after 10,000 iterations or 120 s.",
            "mtt",
            "strong-wolfe",
            {"delta": 1e-4, "sigma": 0.009},
            stops=Stops(max_iter=10_000, time_limit=120),
            ours="how trials are picked, and refining the first one",
        ),
        Preset(
            "nprp",
            "The experiment of the WWPNPRP+ paper, with the rule, δ and σ that give its table's counts.",
            "nprp",
            "bisection",
            {"delta": 0.01, "sigma": 0.1},
            ours="the iteration limit",
        ),
        Preset(
            "bza-table",
            "What made BZA's table, as inferred from its counts: β clipped at 0, and a search that accepts steps "
            "which fail the paper's curvature condition.",
            "bza+",
            "bza-table",
            {"delta": 0.1, "sigma": 0.5},
            stops=Stops(time_limit=500),
            ours="to give up after 60 trials of one zoom",
        ),
        Preset(
            "ywl-table",
            "What made YWL's table, as inferred from its counts: a search with no safeguard, which may step backwards "
            "or accept a NaN. Stops when f hardly changes, which is not convergence, or at the paper's 800th point.",
            "ywl",
            "ywl-table",
            {"delta": 0.1, "delta1": 0.05, "sigma": 0.9},
            stops=Stops(max_iter=799, small_change=True),
            searches_uphill=True,
        ),
        Preset(
            "nprp-table",
            "What made NPRP's table, as inferred from its counts. Searches an uphill direction as it is, may accept a "
            "NaN, and stops at a step below 1e-6, which is not convergence.",
            "nprp",
            "nprp-table",
            {"delta": 0.01, "sigma": 0.1},
            stops=Stops(max_iter=2000, least_step=1e-6),
            ours="the limit of 2,000 iterations, above which its table has nothing",
            searches_uphill=True,
        ),
    )
}
