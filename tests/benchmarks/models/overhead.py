"""Times jac="jax", "torch" and "autograd" against wrappers written by hand: python -m tests.benchmarks.models.overhead

The loss is a network with a dict of four arrays, and as many rows of data as make one hand-wrapped call take 1 ms.
The two are timed in turn, and the figure is the median of their ratios. Compiling is left out of both.
"""

import importlib
import statistics
import time

import numpy as np

from cgtui.extras import is_installed
from cgtui.inputs.objectives.functions import function_target

SHAPES = {"W": (20, 32), "b": (32,), "V": (32, 1), "c": (1,)}
ENDS = np.cumsum([np.prod(shape) for shape in SHAPES.values()])[:-1]
GENERATOR = np.random.default_rng(0)
START = {name: GENERATOR.normal(size=shape).astype(np.float32) / 5 for name, shape in SHAPES.items()}
FLAT = np.concatenate([array.ravel() for array in START.values()]).astype(float)


def unpacked(x):
    pieces = np.split(x.astype(np.float32), ENDS)
    return {name: piece.reshape(shape) for (name, shape), piece in zip(SHAPES.items(), pieces, strict=True)}


def packed(arrays):
    return np.concatenate([np.asarray(arrays[name]).ravel() for name in SHAPES]).astype(float)


def network(xp, convert, rows):
    inputs, wanted = (convert(GENERATOR.normal(size=(rows, width)).astype(np.float32)) for width in (20, 1))
    return lambda p: xp.mean((xp.tanh(inputs @ p["W"] + p["b"]) @ p["V"] + p["c"] - wanted) ** 2)


def functional(differentiated):
    def wrapper(x):
        value, gradient = differentiated(unpacked(x))
        return float(value), packed(gradient)

    return wrapper


def with_jax(jax, rows):
    loss = network(jax.numpy, jax.numpy.asarray, rows)
    x0 = {name: jax.numpy.asarray(array) for name, array in START.items()}
    return loss, x0, functional(jax.jit(jax.value_and_grad(loss)))


def with_autograd(autograd, rows):
    loss = network(importlib.import_module("autograd.numpy"), np.asarray, rows)
    return loss, START, functional(autograd.value_and_grad(loss))


def with_torch(torch, rows):
    torch.set_num_threads(1)
    loss = network(torch, torch.from_numpy, rows)

    def wrapper(x):
        tensors = {name: torch.from_numpy(array).requires_grad_() for name, array in unpacked(x).items()}
        value = loss(tensors)
        value.backward()
        return value.item(), packed({name: tensor.grad.numpy() for name, tensor in tensors.items()})

    return loss, {name: torch.from_numpy(array) for name, array in START.items()}, wrapper


def seconds(objective):
    began = time.perf_counter()
    objective(FLAT)
    return time.perf_counter() - began


def measure(library, make):
    module, rows = importlib.import_module(library), 1000
    for _ in range(4):
        wrapper = make(module, rows)[2]
        rows = max(int(rows * 1e-3 / statistics.median(seconds(wrapper) for _ in range(60))), 1)
    loss, x0, wrapper = make(module, rows)
    ours = function_target(loss, x0, library).objective
    np.testing.assert_allclose(ours(FLAT)[1], wrapper(FLAT)[1], atol=1e-5)
    pairs = [(seconds(ours), seconds(wrapper)) for _ in range(1000)]
    ratio, by_hand = statistics.median(a / b for a, b in pairs), statistics.median(b for _, b in pairs)
    print(f"{library:9} by hand {1e3 * by_hand:.2f} ms a call; ours ÷ by hand {ratio:.2f}")


if __name__ == "__main__":
    for name, maker in (("jax", with_jax), ("torch", with_torch), ("autograd", with_autograd)):
        if is_installed(name):
            measure(name, maker)
        else:
            print(f"{name:9} is not installed")
