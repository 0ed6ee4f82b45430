"""Problems for the loops, as students write them. Each gives f, its gradient and a start."""

import numpy as np


def valley(n):
    def f(x):
        return np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2)

    def g(x):
        gradient, rise = np.zeros(n), 200 * (x[1:] - x[:-1] ** 2)
        gradient[1:] = rise
        gradient[:-1] += -2 * x[:-1] * rise - 2 * (1 - x[:-1])
        return gradient

    return f, g, np.resize([-1.2, 1.0], n)


def quadratic(n):
    matrix = np.diag(np.geomspace(1, 60, n)) + 0.3 * (np.eye(n, k=1) + np.eye(n, k=-1))
    return lambda x: x @ matrix @ x / 2 - x.sum(), lambda x: matrix @ x - 1, np.cos(np.arange(n)) + 1


def exponentials(n):
    weights = np.arange(1, n + 1) / 3
    return lambda x: weights @ (np.exp(x) - x), lambda x: weights * (np.exp(x) - 1), np.linspace(-1, 1.5, n)


def quartic(n):
    weights = np.arange(1.0, n + 1)
    return lambda x: (x @ x) ** 2 / 4 + weights @ (x - 1) ** 2, lambda x: (x @ x) * x + 2 * weights * (x - 1), -weights


def beale(n):
    targets, powers = np.array([1.5, 2.25, 2.625]), np.arange(1, 4)

    def residuals(x):
        return targets - x[0] * (1 - x[1] ** powers)

    def g(x):
        return 2 * np.array([x[1] ** powers - 1, x[0] * powers * x[1] ** (powers - 1)]) @ residuals(x)

    return lambda x: residuals(x) @ residuals(x), g, np.array([1.0, 0.8])


def logistic(n):
    data = np.random.default_rng(1).normal(0.3, 1, (30, n)) * np.arange(1, n + 1)

    def g(x):
        return x / 10 - data.T @ np.exp(-np.logaddexp(0, data @ x))

    return lambda x: np.logaddexp(0, -data @ x).sum() + x @ x / 20, g, np.full(n, -0.5)


def chain(n):
    def g(x):
        tension = 20 * np.diff(x) + 4 * np.diff(x) ** 3
        return np.r_[0, tension] - np.r_[tension, 0] + x + 1

    return lambda x: np.sum(10 * np.diff(x) ** 2 + np.diff(x) ** 4) + x @ x / 2 + x.sum(), g, np.sin(np.arange(n))


def smooth_norms(n):
    weights = 4.0 ** np.arange(n)

    def g(x):
        return weights * x / np.sqrt(1 + x * x) + (x.sum() - 1)

    return lambda x: weights @ np.sqrt(1 + x * x) + (x.sum() - 1) ** 2 / 2, g, np.linspace(3, -2, n)
