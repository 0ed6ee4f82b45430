"""The dimensions at which a problem exists."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sizes:
    """The multiples of `step` from `least` to `most`, both of which are themselves allowed."""

    least: int = 1
    step: int = 1
    most: int | None = None

    def allows(self, n: int) -> bool:
        return n == self.nearest(n)

    def nearest(self, n: int) -> int:
        """The allowed size closest to n; of two equally close, the smaller."""
        rounded = max(self.least, (n + (self.step - 1) // 2) // self.step * self.step)
        return rounded if self.most is None else min(rounded, self.most)

    def __str__(self) -> str:
        if self.least == self.most:
            return f"only {self.least}"
        kind = {1: "any", 2: "even"}.get(self.step, f"a multiple of {self.step}")
        if self.most is not None:
            bounds = f"{self.least} to {self.most}"
        elif self.least > self.step:
            bounds = f"at least {self.least}"
        else:
            return kind
        return bounds if self.step == 1 else f"{kind}, {bounds}"


def exactly(n: int) -> Sizes:
    return Sizes(least=n, most=n)


def multiples_of(step: int) -> Sizes:
    return Sizes(least=step, step=step)
