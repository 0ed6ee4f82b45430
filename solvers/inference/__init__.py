"""From someone else's calls of f and its gradient to iterations, the rule behind them, and its faults.

Calls go through `differences` (probes become a gradient), `splitting` (one optimisation from the next) and `lines`
(calls become searches). An `observer` turns each search into a row, and shows it to `naming` and `faults`.
Everything streams: only a fixed number of vectors is held, however long the run.
"""
