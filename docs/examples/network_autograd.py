import autograd.numpy as np

t = np.linspace(-2, 2, 40)[:, None]
normal = np.random.default_rng(0).normal
x0 = {"W": normal(size=(1, 6)), "b": np.zeros(6), "V": normal(size=(6, 1))}


def loss(p):
    predicted = np.tanh(t @ p["W"] + p["b"]) @ p["V"]
    return np.mean((predicted - np.sin(2 * t)) ** 2) + 1e-3 * sum(np.sum(a**2) for a in p.values())
