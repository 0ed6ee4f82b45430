"""Someone else's optimiser as a source of runs: a script, a log of calls, or functions wrapped by `cgtui.watch`.

Each of these gives calls to a `watcher`, which has `solvers.inference` work out the iterations and makes runs of them.
"""
