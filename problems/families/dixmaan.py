"""Dixon and Maany's family: one function, with twelve settings of its three parameters."""

from functools import partial

from problems.algebra import Evaluation, Vector, inner
from problems.definition import Family
from problems.landmarks import repeat
from problems.sizes import multiples_of

family = Family("dixmaan", multiples_of(3))


def dixmaan(x: Vector, weights: Vector, *, p: float, q: float) -> Evaluation:
    m = x.size // 3
    xx = x * x
    g = weights * x
    f = 1 + inner(g, x)
    g *= 2

    if p:
        s = x[1:] + xx[1:]
        ss = s * s
        f += p * inner(xx[:-1], ss)
        g[:-1] += 2 * p * x[:-1] * ss
        g[1:] += 2 * p * xx[:-1] * s * (1 + 2 * x[1:])

    fourth = xx[m:] * xx[m:]
    f += q * inner(xx[:-m], fourth)
    g[:-m] += 2 * q * x[:-m] * fourth
    g[m:] += 4 * q * xx[:-m] * xx[m:] * x[m:]

    by_last_third = q * weights[:m] * x[:m]
    g[:m] += q * weights[:m] * x[-m:]
    g[-m:] += by_last_third
    return f + inner(by_last_third, x[-m:]), g


def _variant(letter: str, papers: str, *, p: float, q: float, k: int, notes: str = "") -> None:
    weight = ("", "(i/n)*", "(i/n)^2*")[k]
    neighbours = f" + {p}*sum(1..n-1: x[i]^2*(x[i+1]+x[i+1]^2)^2)" if p else ""
    family.problem(
        f"dixmaan-{letter}",
        f"1 + sum(1..n: {weight}x[i]^2){neighbours} + {q}*sum(1..2*n/3: x[i]^2*x[i+n/3]^4)"
        f" + {q}*sum(1..n/3: {weight}x[i]*x[i+2*n/3])",
        start=repeat(2),
        minimum=1,
        weights=lambda i: (i / i.size) ** k,
        used_by={f"DIXMAAN{letter.upper()}": papers},
        checked="values",
        accuracy="floor",
        notes=notes,
    )(partial(dixmaan, p=p, q=q))


_variant("a", "bza ywl nprp", p=0, q=0.125, k=0, notes="DIXMAANA1 in today's CUTEst.")
_variant("b", "bza ywl nprp", p=0.0625, q=0.0625, k=0)
_variant("c", "bza ywl nprp", p=0.125, q=0.125, k=0)
_variant("d", "bza ywl nprp", p=0.26, q=0.26, k=0)
_variant("e", "bza", p=0, q=0.125, k=1, notes="DIXMAANE1 in today's CUTEst.")
_variant("f", "bza ywl", p=0.0625, q=0.0625, k=1)
_variant("g", "bza ywl", p=0.125, q=0.125, k=1)
_variant("h", "bza ywl", p=0.26, q=0.26, k=1)
_variant("i", "ywl nprp", p=0, q=0.125, k=2, notes="DIXMAANI1 in today's CUTEst.")
_variant(
    "j",
    "ywl nprp",
    p=0.0625,
    q=0.0625,
    k=2,
    notes="YWL probably ran dixmaan-f in its place: the rows for the two nearly coincide.",
)
_variant("k", "ywl", p=0.125, q=0.125, k=2)
_variant("l", "ywl nprp", p=0.26, q=0.26, k=2)
