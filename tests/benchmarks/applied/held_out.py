"""Applied problems of twelve more kinds, on seeded data. No method may be tuned on these: they measure the result.

They were written after those of `tuning`, and before any method had been run on them.
"""

import numpy as np

from tests.benchmarks.applied.tuning import differences, differences_transposed, pair_energy, rectangles, softmax_loss


def _sigmoid(z):
    return (1 + np.tanh(z / 2)) / 2


def classifier(random, rows=300, inputs=8, hidden=10, classes=3):
    """A layer of softplus units and a softmax learn classes with curved borders."""
    data = np.column_stack([random.normal(size=(rows, inputs - 1)), np.ones(rows)])
    labels = (np.sin(data[:, :classes]) * data[:, classes : 2 * classes] + 0.1 * random.normal(size=(rows, 3))).argmax(
        1
    )

    def value_and_gradient(w):
        first, second = w[: inputs * hidden].reshape(inputs, hidden), w[inputs * hidden :].reshape(hidden, classes)
        sums = data @ first
        units = np.logaddexp(0, sums)
        loss, errors = softmax_loss(units @ second, labels)
        gradient = np.append(data.T @ (errors @ second.T * _sigmoid(sums)), units.T @ errors)
        return loss + 2e-3 * float(w @ w) / 2, gradient + 2e-3 * w

    return 0.4 * random.normal(size=(inputs + classes) * hidden), value_and_gradient


def word_counts(random, rows=600, words=300):
    """A support vector machine with the squared hinge, on counts of words whose frequencies follow Zipf's law."""
    counts = np.log1p(random.poisson(8 / np.arange(1, words + 1), size=(rows, words)))
    scores = counts @ random.normal(size=words) + random.normal(size=rows)
    signed = np.sign(scores - np.median(scores))[:, None] * counts

    def value_and_gradient(w):
        short = np.maximum(1 - signed @ w, 0)
        return float(short @ short / rows + 1e-3 * (w @ w)) / 2, 1e-3 * w - short @ signed / rows

    return np.zeros(words), value_and_gradient


def ratings(random, players=200, games=3000):
    """The Bradley–Terry strengths of players, some of whom play far more often than others."""
    activity, strength = np.exp(random.normal(size=players)), random.normal(size=players)
    one, other = random.choice(players, size=(2, games), p=activity / activity.sum())
    result = np.sign(strength[one] - strength[other] + random.logistic(size=games))

    def value_and_gradient(x):
        margin = result * (x[one] - x[other])
        pull = result * _sigmoid(-margin)
        gradient = np.bincount(other, pull, players) - np.bincount(one, pull, players) + 0.1 * x
        return float(np.logaddexp(0, -margin).sum() + 0.05 * (x @ x)) / players, gradient / players

    return np.zeros(players), value_and_gradient


def gaussian_mixture(random, rows=400, dimensions=5, clusters=6):
    """The means and spreads of overlapping clusters, by maximum likelihood."""
    centres = 1.5 * random.normal(size=(clusters, dimensions))
    data = centres[random.integers(clusters, size=rows)] + random.normal(size=(rows, dimensions))

    def value_and_gradient(w):
        means, log_spreads = w.reshape(2, clusters, dimensions)
        scaled = (data[:, None] - means) * np.exp(-log_spreads)
        logs = -(scaled**2 / 2 + log_spreads).sum(axis=2)
        totals = np.logaddexp.reduce(logs, axis=1)
        shares = np.exp(logs - totals[:, None])[:, :, None] / rows
        by_means = -(shares * scaled).sum(axis=0) * np.exp(-log_spreads)
        by_spreads = (shares * (1 - scaled**2)).sum(axis=0) + 0.02 * log_spreads
        return float(0.01 * (log_spreads**2).sum() - totals.mean()), np.append(by_means, by_spreads)

    return np.append(data[:clusters], np.zeros(clusters * dimensions)), value_and_gradient


def tomography(random, side=32, angles=12):
    """An image from its sums along a few directions, with a penalty on edges that grows only linearly."""
    down, across = np.indices((side, side)).reshape(2, 1, -1) - side / 2
    turns = np.linspace(0, np.pi, angles, endpoint=False)[:, None]
    bins = (down * np.cos(turns) + across * np.sin(turns) + side).astype(int) + 2 * side * np.arange(angles)[:, None]

    def project(x):
        return np.bincount(bins.ravel(), np.tile(x, angles), 2 * side * angles) / side

    seen = project(rectangles(side, random).ravel()) + 0.002 * random.normal(size=2 * side * angles)

    def value_and_gradient(x):
        error, jumps = project(x) - seen, np.array(differences(x.reshape(side, side)))
        size = np.hypot(jumps, 0.05)
        gradient = error[bins].sum(axis=0) / side + 3e-4 * differences_transposed(*jumps / size).ravel()
        return float(error @ error / 2 + 3e-4 * size.sum()), gradient

    return np.zeros(side * side), value_and_gradient


def sparse_recovery(random, rows=150, n=400):
    """A signal with few nonzero entries, from fewer measurements than it has entries."""
    sensing = random.normal(size=(rows, n)) / np.sqrt(rows)
    seen = sensing @ (random.normal(size=n) * (random.random(n) < 0.06)) + 0.01 * random.normal(size=rows)

    def value_and_gradient(x):
        error, size = sensing @ x - seen, np.hypot(x, 0.003)
        return float(error @ error / 2 + 0.02 * size.sum()), error @ sensing + 0.02 * x / size

    return np.zeros(n), value_and_gradient


def phase_retrieval(random, rows=600, n=100):
    """A signal from the squares of its measurements."""
    sensing, truth = random.normal(size=(rows, n)), random.normal(size=n) / np.sqrt(n)
    seen = (sensing @ truth) ** 2 + 0.05 * random.normal(size=rows)

    def value_and_gradient(x):
        measured = sensing @ x
        error = measured**2 - seen
        return float(error @ error) / (4 * rows), (error * measured) @ sensing / rows

    return truth + 0.7 * random.normal(size=n) / np.sqrt(n), value_and_gradient


def steering(random, steps=80, dt=0.1):
    """The speeds and rates of turn that take a cart round an obstacle to a goal."""
    goal, obstacle = complex(6, random.uniform(1, 3)), complex(3, random.uniform(0, 1))

    def value_and_gradient(u):
        speed, turn = u.reshape(2, steps)
        heading = np.exp(1j * dt * np.cumsum(turn))
        place = dt * np.cumsum(speed * heading)
        nearness, miss = np.exp(-(np.abs(place - obstacle) ** 2)), place[-1] - goal
        by_place = -10 * dt * nearness * (place - obstacle)
        by_place[-1] += 10 * miss
        by_move = dt * np.cumsum(by_place[::-1])[::-1] * heading.conj()
        gradient = np.append(by_move.real, dt * np.cumsum((speed * by_move.imag)[::-1])[::-1])
        return float(dt * (u @ u / 2 + 5 * nearness.sum()) + 5 * abs(miss) ** 2), gradient + dt * u

    return np.append(np.full(steps, 0.5), np.zeros(steps)), value_and_gradient


def trapped_ions(random, ions=60):
    """Charges that repel each other settle in a flattened harmonic trap."""
    stiffness = np.tile([1.0, 1.3, 4.0], ions)

    def value_and_gradient(x):
        energy, gradient = pair_energy(x.reshape(-1, 3), lambda squares: (squares**-0.5, -0.5 * squares**-1.5))
        return (energy + float(stiffness @ x**2) / 2) / ions, (gradient + stiffness * x) / ions

    return 2 * random.normal(size=3 * ions), value_and_gradient


def hanging_net(random, side=16):
    """A square net of springs, pinned along one edge and at the far corners, sags under uneven weights."""
    flat = np.stack([*np.indices((side, side)), np.zeros((side, side))], axis=2)
    weights, is_free = 0.003 * random.uniform(0.5, 1.5, size=(side, side)), np.ones((side, side), dtype=bool)
    is_free[0] = is_free[-1, [0, -1]] = False

    def value_and_gradient(x):
        knots = flat.copy()
        knots[is_free] = x.reshape(-1, 3)
        value, gradient = (weights * knots[:, :, 2]).sum(), weights[:, :, None] * [0, 0, 1]
        for axis in (0, 1):
            links = np.diff(knots, axis=axis)
            lengths = np.linalg.norm(links, axis=2, keepdims=True)
            value += ((lengths - 0.95) ** 2).sum() / 2
            gradient -= np.diff((1 - 0.95 / lengths) * links, axis=axis, prepend=0, append=0)
        return float(value), gradient[is_free].ravel()

    return flat[is_free].ravel(), value_and_gradient


def transport(random, points=100, blur=0.02):
    """The dual of optimal transport between two clouds of points, smoothed by entropy."""
    sources, targets = random.random((2, points, 2))
    costs, masses = ((sources[:, None] - targets**2) ** 2).sum(axis=2), random.dirichlet(np.full(points, 2.0))

    def value_and_gradient(prices):
        scores = (prices - costs) / blur
        tops = scores.max(axis=1, keepdims=True)
        weights = np.exp(scores - tops)
        totals = weights.sum(axis=1, keepdims=True)
        return float(blur * np.mean(tops + np.log(totals)) - masses @ prices), (weights / totals).mean(axis=0) - masses

    return np.zeros(points), value_and_gradient


def volatility(random, days=800):
    """The most probable path of the log variance of daily returns."""
    wander = np.convolve(0.2 * random.normal(size=days), 0.97 ** np.arange(days))[:days]
    squares = np.exp(wander) * random.normal(size=days) ** 2

    def value_and_gradient(h):
        shocks, surprise = h - 0.97 * np.append(0, h[:-1]), squares * np.exp(-h)
        gradient = (1 - surprise) / 2 + 25 * (shocks - 0.97 * np.append(shocks[1:], 0))
        return float((h + surprise).sum() + 25 * (shocks @ shocks)) / 200, gradient / 100

    return np.zeros(days), value_and_gradient


HELD_OUT = (
    *(classifier, word_counts, ratings, gaussian_mixture, tomography, sparse_recovery),
    *(phase_retrieval, steering, trapped_ions, hanging_net, transport, volatility),
)
