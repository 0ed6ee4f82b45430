"""What each cause is called, and the words that tell it: the cause, the evidence, and what to try."""

from solvers.diagnosis.minimum.doubts import DOUBTS
from solvers.diagnosis.noise import Noise
from solvers.diagnosis.obstacles import Break
from solvers.diagnosis.slopes import ComparedSlope
from solvers.outcome import Finding
from solvers.record import Row
from solvers.vectors import EPS

ADVICE = ("jamming", "zigzag", "ill-conditioned")
"""Nothing is wrong with the answer, but there is a faster way to it."""

KINDS = (
    "wrong-gradient",
    "unbounded",
    "non-smooth",
    "noisy",
    "rounding-floor",
    "domain-edge",
    "stationary-start",
    *DOUBTS,
    *ADVICE,
)


def common_factor(comparisons: list[ComparedSlope]) -> float | None:
    """The one number by which the gradient is too large in every comparison, if there is one. −1 needs no second."""
    if not comparisons or not all(each.is_wrong and each.measured and each.claimed for each in comparisons):
        return None
    factors = [each.claimed / each.measured for each in comparisons]
    if all(abs(factor + 1) < 0.01 for factor in factors):
        return -1.0
    is_common = len(factors) > 1 and max(factors) - min(factors) < 1e-3 * min(abs(factors[0]), abs(factors[0] - 1))
    return factors[0] if is_common else None


def fault(factor: float | None) -> str:
    if factor is None:
        return "The gradient does not match f"
    return "The gradient's sign is reversed" if factor == -1 else f"The gradient is {factor:.4g} times what f implies"


def wrong_gradient(shown: ComparedSlope, where: str, factor: float | None) -> Finding:
    digits = 3 if abs(shown.gap) > 0.05 * abs(shown.claimed) else 7
    advice = "Return ∇f, not −∇f." if factor == -1 else "`cgtui check` lists the worst components."
    return Finding(
        "wrong-gradient",
        f"{fault(factor)}. Along a line through {where} it gives a slope of {shown.claimed:.{digits}g}, "
        f"but differences of f give {shown.measured:.{digits}g} at three step sizes. {advice}",
    )


def left_out(name: str, slope: float, frozen: int) -> Finding:
    others = f" {frozen - 1:,} more never moved either." if frozen > 1 else ""
    return Finding(
        "wrong-gradient",
        f"The gradient's component for {name} was always 0, so {name} never moved, but differences of f give it a "
        f"slope of {slope:.3g}.{others} Look for a term that is missing, or an index that is never reached.",
    )


def unbounded(first: Row, last: Row) -> Finding:
    return Finding(
        "unbounded",
        f"f seems to have no lower bound: it fell from {first.f:.3g} to {last.f:.3g} and was still falling. "
        "Look for a reversed sign or a missing penalty term, or start nearer to a local minimum.",
    )


def stationary_start(start: Row, tol: float) -> Finding:
    if start.gnorm == 0:
        evidence = "the gradient is exactly 0 at the start, which may be a saddle or a maximum"
        advice = "Start a little way off and see whether the run comes back, or use --verify."
    else:
        evidence = f"‖g‖ = {start.gnorm:.3g} at the start, within the tolerance {tol:g}"
        advice = (
            "Unless the start is a minimum, it is near a saddle or f has a bad scale. "
            "Try another start, rescale f, or lower the tolerance."
        )
    return Finding("stationary-start", f"The gradient test held before any step: {evidence}. {advice}")


def domain_edge(distance: float, value: float, slope: float, is_complex: bool) -> Finding:
    what = f"the gradient is not finite (slope {slope})" if abs(value) < float("inf") else f"f is {value}"
    if is_complex:
        what = "the function's result has an imaginary part beyond rounding"
    return Finding(
        "domain-edge",
        f"Descent leads out of where f is defined: a step of {distance:.1g} downhill from the best point, and {what}. "
        "Change variables so that the edge is out of reach, such as x = exp(u), or use a method that takes bounds.",
    )


def penalty(distance: float, found: Break) -> Finding:
    return Finding(
        "domain-edge",
        f"Descent leads out of where f is defined: a step of {distance:.1g} downhill from the best point, and f jumps "
        f"from {found.left:.3g} to a penalty of {found.right:.3g}. The minimum may lie on that edge, where ‖g‖ is not "
        "0. Change variables so that the edge is out of reach, such as x = exp(u), or use a method that takes bounds.",
    )


def kink(found: Break) -> Finding:
    return Finding(
        "non-smooth",
        f"f has a kink where descent ends: its slope jumps from {found.left:.3g} to {found.right:.3g} within "
        f"{found.width:.1g}, so ‖g‖ need not fall there. Smooth any abs, max or norm, as in sqrt(t² + 1e-8) for |t|, "
        "or use a method for non-smooth functions.",
    )


def jump(found: Break) -> Finding:
    return Finding(
        "non-smooth",
        f"f is not continuous where descent ends: it jumps by {found.right - found.left:.3g} within {found.width:.1g}. "
        "Look for a branch whose two sides do not meet, or a penalty that switches on at once.",
    )


def precision_name(precision: float) -> str:
    return "double precision" if precision <= EPS else "single precision" if precision < 1e-6 else "half precision"


def noisy(noise: Noise, gnorm: float, precision: float, is_approximate: bool) -> Finding:
    if noise.f.is_noise:
        also = f", and the gradient by about {noise.gradient.scatter:.1e}" if noise.gradient.is_noise else ""
        evidence = f"f is noisy: between nearby points it scatters by about {noise.f.scatter:.1e}{also}"
    else:
        evidence = f"The gradient is noisy: between nearby points it scatters by about {noise.gradient.scatter:.1e}"
    if precision > EPS:
        cure = "Compute" if is_approximate else "Use the search approx-wolfe, which allows for that, or compute"
        return Finding(
            "noisy",
            f"{evidence}. The function computes in {precision_name(precision)}, which rounds each number by about "
            f"{precision:.0e} of its size. {cure} in double precision, or accept a tolerance above {gnorm:.3g}.",
        )
    return Finding(
        "noisy",
        f"{evidence}, far more than double precision explains. Look for random sampling, single precision or a loose "
        f"inner solver, or accept a tolerance above {gnorm:.3g}.",
    )


def cure_for_rounding(gnorm: float, tol: float, spread: list[tuple[str, float]]) -> str:
    """`spread` has the names and sizes of the smallest and the largest variable, if they are far apart.

    A looser tolerance is offered only where it would still mean something.
    """
    sizes = " and ".join(f"{name} is about {size:.1g}" for name, size in spread)
    cure = f"Rescale the variables to sizes near 1, since {sizes}" if spread else "Rescale f and x to sizes near 1"
    return f"{cure}, or accept a tolerance above {gnorm:.3g}." if gnorm <= max(1e-3, 100 * tol) else f"{cure}."


def f_floor(promised: float, rounding: float, f: float, cure: str, is_approximate: bool) -> Finding:
    advice = (
        f"Take any large constant out of f. {cure}"
        if is_approximate
        else "Use the search approx-wolfe, which goes on by slopes alone."
    )
    return Finding(
        "rounding-floor",
        f"Changes in f have sunk into its rounding: the last line offered a decrease of at most {promised:.1e}, "
        f"and f = {f:.6g} is rounded by about {rounding:.1e}. {advice}",
    )


def gradient_floor(rounding: float, gnorm: float, cure: str) -> Finding:
    return Finding(
        "rounding-floor",
        f"The gradient has sunk into its own rounding: ‖g‖ = {gnorm:.3g}, and it is rounded by about {rounding:.1e}. "
        + cure,
    )


def differences_floor(error: float, gnorm: float, precision: float) -> Finding:
    return Finding(
        "rounding-floor",
        f"Central differences have run out of accuracy in {precision_name(precision)}: ‖g‖ = {gnorm:.3g}, and they "
        f"are off by about {error:.1e}. Give the gradient, rescale x to a size near 1, or loosen the tolerance.",
    )


def blind_differences(name: str, f: float, precision: float, resolution: float) -> Finding:
    return Finding(
        "rounding-floor",
        f"Central differences cannot see {name}: f = {f:.6g} is computed in {precision_name(precision)}, and its "
        f"rounding hides any slope below {resolution:.1e}. Give the gradient, take any large constant out of f"
        f"{', compute in double precision' * (precision > EPS)}, or rescale {name}.",
    )
