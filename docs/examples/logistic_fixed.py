"""The model of logistic.py, with the intercept left out of the penalty's gradient as it is out of the penalty."""

import numpy as np
from logistic import PENALTY, X, loss, x0, y

__all__ = ["grad", "loss", "x0"]


def grad(w):
    p = 1 / (1 + np.exp(-X @ w))
    return X.T @ (p - y) / len(y) + PENALTY * np.append(0, w[1:])
