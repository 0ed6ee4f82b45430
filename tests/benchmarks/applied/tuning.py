"""Applied problems of twelve kinds, on seeded data. These may be used to choose a method's constants."""

import numpy as np


def softmax_loss(scores, labels):
    """The mean cross-entropy, and its gradient with respect to the scores."""
    shifted = scores - scores.max(axis=1, keepdims=True)
    weights = np.exp(shifted)
    totals, rows = weights.sum(axis=1), np.arange(labels.size)
    errors = weights / totals[:, None]
    errors[rows, labels] -= 1
    return float(np.mean(np.log(totals) - shifted[rows, labels])), errors / labels.size


def differences(image):
    return np.diff(image, axis=0, append=image[-1:]), np.diff(image, axis=1, append=image[:, -1:])


def differences_transposed(down, across):
    return -np.diff(down, axis=0, prepend=0) - np.diff(across, axis=1, prepend=0)


def _total_variation(image, smoothing):
    down, across = differences(image)
    size = np.sqrt(down**2 + across**2 + smoothing**2)
    return size.sum(), differences_transposed(down / size, across / size)


def rectangles(side, random):
    image = np.zeros((side, side))
    for top, left, height, width in random.integers(4, side // 2, size=(6, 4)):
        image[top : top + height, left : left + width] += random.uniform(0.2, 0.6)
    return image


def softmax_regression(random, rows=600, features=40, classes=8):
    """Correlated features, whose units span a decade."""
    data = (random.normal(size=(rows, features)) + random.normal(size=(rows, 1))) * np.logspace(-0.5, 0.5, features)
    labels = (0.3 * data @ random.normal(size=(features, classes)) + random.gumbel(size=(rows, classes))).argmax(axis=1)

    def value_and_gradient(w):
        loss, errors = softmax_loss(data @ w.reshape(features, classes), labels)
        return loss + 1e-3 * float(w @ w) / 2, (data.T @ errors).ravel() + 1e-3 * w

    return np.zeros(features * classes), value_and_gradient


def poisson_regression(random, rows=800, features=120):
    """Counts, from features that each resemble the one before."""
    data = np.cumsum(random.normal(size=(rows, features)), axis=1) / np.sqrt(np.arange(1, features + 1))
    counts = random.poisson(np.exp(0.08 * data @ random.normal(size=features)))

    def value_and_gradient(w):
        log_rate = data @ w
        rate = np.exp(log_rate)
        return float(np.mean(rate - counts * log_rate) + 1e-3 * (w @ w) / 2), (rate - counts) @ data / rows + 1e-3 * w

    return np.zeros(features), value_and_gradient


def small_network(random, rows=300, inputs=6, hidden=12):
    """One layer of tanh units fits a noisy smooth function, with weight decay."""
    data = np.column_stack([random.normal(size=(rows, inputs - 1)), np.ones(rows)])
    wanted = np.sin(data[:, 0]) + data[:, 1] * np.tanh(data[:, 2]) + 0.1 * random.normal(size=rows)

    def value_and_gradient(w):
        first, second = w[:-hidden].reshape(inputs, hidden), w[-hidden:]
        units = np.tanh(data @ first)
        error = units @ second - wanted
        back = np.outer(error, second) * (1 - units**2)
        gradient = np.concatenate([(data.T @ back).ravel(), error @ units]) / rows
        return float(error @ error / rows + 1e-3 * (w @ w)) / 2, gradient + 1e-3 * w

    return 0.4 * random.normal(size=(inputs + 1) * hidden), value_and_gradient


def matrix_completion(random, height=80, width=60, rank=4):
    """Two thin factors fit a quarter of the entries of a matrix."""
    full = random.normal(size=(height, rank)) * np.logspace(0, -0.7, rank) @ random.normal(size=(rank, width))
    full += 0.05 * random.normal(size=full.shape)
    known = random.random(full.shape) < 0.25

    def value_and_gradient(w):
        left, right = np.split(w.reshape(-1, rank), [height])
        error = known * (left @ right.T - full)
        gradient = np.concatenate([error @ right, error.T @ left]).ravel()
        return float((error**2).sum() + 0.1 * (w @ w)) / 2, gradient + 0.1 * w

    return 0.3 * random.normal(size=(height + width) * rank), value_and_gradient


def deblurring(random, side=48):
    """Undoes a Gaussian blur, with a penalty on the total variation."""
    blur = np.exp(-(np.subtract.outer(np.arange(side), np.arange(side)) ** 2) / 4.5)
    blur /= blur.sum(axis=1).max()
    seen = blur @ rectangles(side, random) @ blur + 0.01 * random.normal(size=(side, side))

    def value_and_gradient(x):
        image = x.reshape(side, side)
        error = blur @ image @ blur - seen
        variation, pull = _total_variation(image, 0.01)
        return float((error**2).sum() / 2 + 2e-3 * variation), (blur @ error @ blur + 2e-3 * pull).ravel()

    return seen.ravel().copy(), value_and_gradient


def inpainting(random, side=48):
    """Fills in the 60 % of an image's pixels that are missing, with a penalty on the total variation."""
    known = random.random((side, side)) < 0.4
    seen = known * (rectangles(side, random) + 0.02 * random.normal(size=known.shape))

    def value_and_gradient(x):
        image = x.reshape(side, side)
        error = known * image - seen
        variation, pull = _total_variation(image, 0.01)
        return float((error**2).sum() / 2 + 0.02 * variation), (error + 0.02 * pull).ravel()

    return seen.ravel().copy(), value_and_gradient


def optimal_control(random, steps=100, dt=0.05):
    """The torques that swing a pendulum up. The gradient comes from the adjoint equations."""
    first_angle = random.uniform(-0.3, 0.3)

    def value_and_gradient(torques):
        angles, speed = [first_angle], 0.0
        for torque in torques.tolist():
            speed += dt * (torque - np.sin(angles[-1]) - 0.1 * speed)
            angles.append(angles[-1] + dt * speed)
        misses = np.array(angles[1:]) - np.pi
        value = dt * (0.1 * torques @ torques + misses @ misses) / 2 + 5 * (misses[-1] ** 2 + speed**2)
        gradient, by_angle, by_speed = 0.1 * dt * torques, 10 * misses[-1], 10 * speed
        for step in reversed(range(steps)):
            by_angle += dt * misses[step]
            by_speed += dt * by_angle
            gradient[step] += dt * by_speed
            by_angle -= dt * np.cos(angles[step]) * by_speed
            by_speed *= 1 - 0.1 * dt
        return float(value), gradient

    return np.zeros(steps), value_and_gradient


def tracking(random, steps=300):
    """A smooth path in the plane, from noisy distances to three beacons, some of them far off."""
    times = np.linspace(0, 6, steps)
    path, beacons = np.column_stack([3 * np.cos(times), 2 * np.sin(2 * times)]), np.array([[6, 0], [-4, 5], [-4, -5]])
    seen = np.linalg.norm(path[:, None] - beacons, axis=2) + 0.1 * random.standard_t(3, size=(steps, 3))

    def value_and_gradient(x):
        points = x.reshape(steps, 2)
        offsets = points[:, None] - beacons
        distances = np.linalg.norm(offsets, axis=2)
        softened = np.hypot(0.1, distances - seen)
        bends = np.diff(points, 2, axis=0)
        gradient = (((distances - seen) / softened / distances)[:, :, None] * offsets).sum(axis=1)
        gradient += 500 * np.diff(np.pad(bends, ((2, 2), (0, 0))), 2, axis=0)
        return float(softened.sum() + 250 * (bends**2).sum()), gradient.ravel()

    return np.zeros(2 * steps), value_and_gradient


def pair_energy(points, energy_and_slope):
    """The sum over all pairs of a function of their squared distance."""
    offsets = points[:, None] - points
    squares = (offsets**2).sum(axis=2) + np.eye(len(points))
    energy, slope = energy_and_slope(squares)
    np.fill_diagonal(energy, 0)
    return float(energy.sum() / 2), 2 * np.einsum("ij,ijk->ik", slope, offsets).ravel()


def molecule(random, side=4):
    """A cluster of Lennard-Jones atoms relaxes from a shaken cubic lattice."""

    def lennard_jones(squares):
        sixth = squares**-3
        return 4 * sixth * (sixth - 1), 12 * sixth * (1 - 2 * sixth) / squares

    lattice = 1.12 * np.indices((side, side, side)).reshape(3, -1).T.ravel()
    return lattice + 0.05 * random.normal(size=lattice.size), lambda x: pair_energy(x.reshape(-1, 3), lennard_jones)


def graph_layout(random, nodes=70):
    """Places the nodes of a random tree in the plane, at distances like those along its edges."""
    wanted = np.zeros((nodes, nodes))
    for node in range(1, nodes):
        wanted[node, :node] = wanted[:node, node] = wanted[random.integers(node), :node] + 1
    wanted += np.eye(nodes)

    def stress(squares):
        distances = np.sqrt(squares)
        return (distances / wanted - 1) ** 2, (distances / wanted - 1) / (wanted * distances)

    return random.normal(size=2 * nodes), lambda x: pair_energy(x.reshape(-1, 2), stress)


def minimal_surface(random, side=40):
    """The soap film on a wavy square frame."""
    along = np.linspace(0, 1, side + 2)
    frame = 0.3 * np.add.outer(np.sin(2 * np.pi * along + random.uniform(0, 6)), np.cos(3 * np.pi * along))

    def value_and_gradient(x):
        heights = frame.copy()
        heights[1:-1, 1:-1] = x.reshape(side, side)
        area, gradient = _total_variation(heights, 1 / (side + 1))
        return float(area), gradient[1:-1, 1:-1].ravel()

    return np.zeros(side * side), value_and_gradient


def phase_field(random, side=40):
    """Two phases separate in a material whose stiffness varies from place to place (the Allen–Cahn energy)."""
    stiffness, bias = 2 * np.exp(random.normal(size=(side, side))), 0.1 * random.normal(size=(side, side))

    def value_and_gradient(x):
        phase = x.reshape(side, side)
        down, across = differences(phase)
        value = (stiffness * (down**2 + across**2) / 2 + (phase**2 - 1) ** 2 / 4 - bias * phase).sum()
        gradient = differences_transposed(stiffness * down, stiffness * across) + phase**3 - phase - bias
        return float(value), gradient.ravel()

    return 0.1 * random.normal(size=side * side), value_and_gradient


TUNING = (
    *(softmax_regression, poisson_regression, small_network, matrix_completion, deblurring, inpainting),
    *(optimal_control, tracking, molecule, graph_layout, minimal_surface, phase_field),
)
