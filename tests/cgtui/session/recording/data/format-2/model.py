import numpy as np

x0 = [3.0, -1.0]


def f(x):
    return (x[0] - 1) ** 4 + (x[0] + 2 * x[1]) ** 2


def grad(x):
    return np.array([4 * (x[0] - 1) ** 3 + 2 * (x[0] + 2 * x[1]), 4 * (x[0] + 2 * x[1])])
