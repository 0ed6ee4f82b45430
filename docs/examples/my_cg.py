import numpy as np


def f(x):
    return (1 - x[0]) ** 2 + 10 * (x[1] - x[0] ** 2) ** 2


def grad(x):
    return np.array([-2 * (1 - x[0]) - 40 * x[0] * (x[1] - x[0] ** 2), 20 * (x[1] - x[0] ** 2)])


x = np.array([-1.2, 1.0])
g = grad(x)
d = -g
for _ in range(200):
    alpha, fx = 1.0, f(x)
    while f(x + alpha * d) > fx + 0.1 * alpha * (g @ d):
        alpha /= 2
    x = x + alpha * d
    g_old, g = g, grad(x)
    if np.linalg.norm(g) < 1e-6:
        break
    beta = (g_old @ g_old) / (g @ g)
    d = -g + beta * d
    if g @ d >= 0:
        d = -g
print(f"x = {x}")
