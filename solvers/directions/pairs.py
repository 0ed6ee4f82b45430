"""The latest steps s and changes of gradient y, and the BFGS matrix H that they stand for.

The two loops of L-BFGS are each a triangular solve with R, where R[i, j] = sᵢᵀyⱼ if pair i is no newer than pair j
(Byrd, Nocedal, Schnabel 1994). R⁻¹ is kept up to date, so applying H takes four products with a whole block of pairs
and no loop over them. In NumPy that is several times faster.
"""

import numpy as np

from solvers.vectors import BLOCK, Vector, blocks


class Pairs:
    """A ring of pairs: a new one takes the row of the oldest. `vectors[0]` holds the s, and `vectors[1]` the y.

    With `kinds` of 3, `vectors[2]` holds Py for a preconditioner P.
    """

    def __init__(self, most: int, n: int, kinds: int) -> None:
        self.most, self.count, self.newest = most, 0, -1
        self.vectors = np.empty((kinds, most, n))
        self._rows: dict[int, tuple[Vector, ...]] = {}
        self._inverse = np.zeros((most, most))
        self._weights = np.zeros(most)
        self._use(0)

    def clear(self) -> None:
        self._inverse.fill(0.0)
        self.newest = -1
        self._use(0)

    @property
    def next_row(self) -> int:
        return (self.newest + 1) % self.most

    def rows(self, row: int) -> tuple[Vector, ...]:
        """One pair's s and y, and Py if that is kept."""
        if row not in self._rows:
            self._rows[row] = tuple(self.vectors[:, row])
        return self._rows[row]

    def add(self, sy: float, bend: float) -> None:
        """Take in the pair that has been written to `next_row`. H will then satisfy H·(bend·y) = s."""
        self.newest = row = self.next_row
        if self.count < self.most:
            self._use(self.count + 1)
        inverse = self._used_inverse
        inverse[row] = 0.0  # All that is left of the oldest pair.
        np.multiply(inverse.dot(_products(self._s, self.rows(row)[1])), -1 / sy, inverse[:, row])
        inverse[row, row] = 1 / sy
        self._weights[row] = sy / bend

    def first_loop(self, g: Vector, out: Vector) -> Vector:
        """out ← Σ aᵢyᵢ, or Σ aᵢPyᵢ where those are kept. Gives the a. What H₀ acts on is g − Σ aᵢyᵢ."""
        shares: Vector = self._used_inverse.dot(_products(self._s, g))
        _sum(shares, self._last_kind, out)
        return shares

    def second_loop(self, shares: Vector, d: Vector, scratch: Vector) -> None:
        """Given d = −H₀(g − Σ aᵢyᵢ), make it −Hg."""
        shares = (self._used_weights * shares + _products(self._y, d)).dot(self._used_inverse)
        if d.size <= BLOCK:
            d -= shares.dot(self._s, scratch)
        else:
            for part in blocks(d.size):
                block = d[part]
                block -= np.matmul(shares, self._s[:, part], scratch[: block.size])

    def saved_size(self, count: int) -> int:
        return 2 + count * (count + 1 + self.vectors[:, 0].size)

    def save(self) -> list[Vector]:
        held = self.vectors[:, : self.count]
        return [np.array([self.count, self.newest], float), self._used_inverse, self._used_weights, *held]

    def restore(self, state: Vector) -> None:
        count, self.newest = int(state[0]), int(state[1])
        if not (-1 <= self.newest < count <= self.most and state.size == self.saved_size(count)):
            raise ValueError("the saved pairs do not fit the method")
        self._use(count)
        inverse, self._used_weights[:], held = np.split(state[2:], [count * count, count * (count + 1)])
        self._used_inverse[:] = inverse.reshape(count, count)
        self.vectors[:, :count] = held.reshape(self.vectors[:, :count].shape)

    def _use(self, count: int) -> None:
        """Slicing is slow beside a small product, so the views are made only when their size changes."""
        self.count = count
        self._s, self._y, self._last_kind = self.vectors[0, :count], self.vectors[1, :count], self.vectors[-1, :count]
        self._used_inverse, self._used_weights = self._inverse[:count, :count], self._weights[:count]


def _products(rows: Vector, v: Vector) -> Vector:
    """The dot product of each row with v. Long rows go by in blocks, for the reason given in `solvers.vectors`."""
    products: Vector = rows.dot(v) if v.size <= BLOCK else np.sum([rows[:, at] @ v[at] for at in blocks(v.size)], 0)
    return products


def _sum(shares: Vector, rows: Vector, out: Vector) -> None:
    if out.size <= BLOCK:
        shares.dot(rows, out)
    else:
        for part in blocks(out.size):
            np.matmul(shares, rows[:, part], out[part])
