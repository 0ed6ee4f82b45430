"""Faulty and awkward functions, at any size and scale. Each returns (f, g)."""

from typing import NamedTuple

import numpy as np

import cgtui


class Case(NamedTuple):
    function: object
    x0: np.ndarray

    def solve(self, f_scale=1.0, x_scale=1.0, tol=1e-6, **options):
        """Minimise f_scale·f(x/x_scale), with the tolerance scaled to match."""

        def scaled(x):
            f, g = self.function(x / x_scale)
            return f_scale * f, f_scale / x_scale * g

        return cgtui.minimize(scaled, self.x0 * x_scale, jac=True, tol=tol * f_scale / x_scale, **options)


def kinds(result):
    return [finding.kind for finding in result.findings]


def q(x):
    weights, offset = np.resize([1.0, 7, 40], x.size), x - np.resize([2, -1, 0.5], x.size)
    return weights @ offset**2 / 2, weights * offset


def reversed_sign(n):
    return Case(lambda x: (q(x)[0], -q(x)[1]), np.zeros(n))


def missing_term(n, weight=1.0):
    return Case(lambda x: (q(x)[0] + weight * x @ x, q(x)[1]), np.zeros(n))


def linear(n):
    slopes = np.resize([1.0, -2], n)
    return Case(lambda x: (slopes @ x, slopes), np.zeros(n))


def kinked(n):
    centre = 0.3 + np.arange(n) / 7
    return Case(lambda x: (np.abs(x - centre).sum(), np.sign(x - centre)), np.full(n, 2.7))


def lasso(n):
    return Case(lambda x: (q(x)[0] + 3 * np.abs(x).sum(), q(x)[1] + 3 * np.sign(x)), np.full(n, 2.7))


def cliff(n):
    return Case(lambda x: (q(x)[0] + 100.0 * n * (x[0] > 1), q(x)[1]), np.zeros(n))


def rippled(n, level=1e-4):
    def function(x):
        phase = 1e9 * x.sum()
        return q(x)[0] + level * np.sin(phase), q(x)[1] + level * np.cos(phase + np.arange(n))

    return Case(function, np.zeros(n))


def random_noise(n, in_f=1e-4, in_g=1e-4):
    normal = np.random.default_rng(n).normal
    return Case(lambda x: (q(x)[0] + normal(0, in_f), q(x)[1] + normal(0, in_g, n)), np.zeros(n))


def raised(n, constant=1e8):
    weights = np.geomspace(1, 1000, n)
    return Case(lambda x: (constant + weights @ (x - 1) ** 2 / 2, weights * (x - 1)), np.zeros(n))


def barrier(n):
    costs = np.resize([3.0, 200], n)
    return Case(lambda x: (costs @ x - np.log(x).sum(), costs - 1 / x), np.resize([0.9, 0.4], n))


def root(n):
    def function(x):
        return np.sqrt(x[0]) + ((x[1:] - 1) ** 2).sum(), np.append(0.5 / np.sqrt(x[0]), 2 * (x[1:] - 1))

    return Case(function, np.append(1.0, np.zeros(n - 1)))


def steep(n):
    return Case(lambda x: ((np.exp(900 * x) - 1800 * x).sum(), 900 * np.exp(900 * x) - 1800), np.zeros(n))


def saddle(n):
    def function(x):
        return (x[0] ** 2 - 1) ** 2 + x[1:] @ x[1:], np.append(4 * x[0] * (x[0] ** 2 - 1), 2 * x[1:])

    return Case(function, np.zeros(n))
