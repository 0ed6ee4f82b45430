"""Logistic regression with a ridge penalty on the weights. w[0] is the intercept. The gradient has a bug."""

import numpy as np

rng = np.random.default_rng(0)
X = np.column_stack([np.ones(200), rng.normal(size=(200, 3))])
y = rng.random(200) < 1 / (1 + np.exp(-X @ [1.5, 2.0, -1.0, 0.5]))
PENALTY = 0.1

x0 = np.zeros(4)


def loss(w):
    z = X @ w
    return np.mean(np.logaddexp(0, z) - y * z) + PENALTY / 2 * w[1:] @ w[1:]


def grad(w):
    p = 1 / (1 + np.exp(-X @ w))
    return X.T @ (p - y) / len(y) + PENALTY * w
