"""Applied problems, half for tuning and half held out."""

import numpy as np

from tests.benchmarks.applied.held_out import HELD_OUT
from tests.benchmarks.applied.tuning import TUNING
from tests.benchmarks.fits import Fit


def applied(held_out, seeds=range(3)):
    return [
        Fit(f"{kind.__name__.replace('_', '-')}-{seed}", *kind(np.random.default_rng(seed)))
        for kind in (HELD_OUT if held_out else TUNING)
        for seed in seeds
    ]
