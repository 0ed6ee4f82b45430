"""Gathers the signs of every fault during a run, and names those that they prove, causes before their effects."""

import math
from collections.abc import Iterator

from solvers.inference.candidates import SHARED_ARRAY
from solvers.inference.directions import DirectionReader, SeenDirection
from solvers.inference.evidence import Fault, Gains, Sign
from solvers.inference.gradient_faults import GradientEvidence
from solvers.inference.naming import FEWEST_HITS, Identity
from solvers.inference.search_faults import Backtracking
from solvers.parameters import Values


class FaultFinder:
    """`given` may hold the δ and σ that the program's author says that it uses."""

    def __init__(self, directions: DirectionReader, given: Values) -> None:
        self._directions, self._given = directions, given
        self.backtracking, self.gradient = Backtracking(), GradientEvidence()
        self._uphill, self._late, self._unmet = Sign(), Sign(), {"delta": Sign(), "sigma": Sign()}
        self._abandoned: tuple[int, float] | None = None
        self._searches = self._searched_uphill = 0
        self._was_often_late = False

    def add(self, gains: Gains, direction: SeenDirection) -> None:
        search, k = gains.search, gains.k
        self._searches = k
        self.backtracking.add(gains, direction.length if direction.is_measured else math.nan)
        self.gradient.add(gains)
        if search.start.g_asked is not None and search.start.g_asked > search.began:
            self._late.note(k)
            # Such a loop soon stalls, and its later steps are too short to read.
            self._was_often_late |= self._late.count >= max(3, k / 3)
        # To try a direction, take no step, and go along −g instead is a safeguard of a kind.
        if self._abandoned is not None and not direction.is_steepest:
            self._uphill.note(*self._abandoned)
        self._abandoned = None
        if gains.is_uphill:
            degrees = math.degrees(math.acos(max(-1.0, -gains.slope / search.start.gnorm)))
            self._searched_uphill += len(search.trials) >= 3
            if search.taken < 0 and not gains.shrink < 1 and k > 1:
                self._abandoned = k, degrees
            else:
                self._uphill.note(k, degrees)

    def unmet_conditions(self, gains: Gains) -> bool:
        """Whether the step clearly breaks a condition whose parameter was given."""
        search = gains.search
        if not self._given or search.taken < 0 or math.isnan(share := gains.shares[search.taken]):
            return False
        remaining = search.trials[search.taken].slope / gains.slope
        blur = gains.noise / -(search.step * gains.slope)
        unmet = {"delta": share + blur < self._given.get("delta", -math.inf)}
        unmet["sigma"] = remaining > self._given.get("sigma", math.inf) * (1 + 1e-6)
        for name, value in (("delta", share), ("sigma", remaining)):
            if unmet[name]:
                self._unmet[name].note(gains.k, value)
        return any(unmet.values())

    def faults(self, identity: Identity, gradient: Fault | None, means_cg: bool | None) -> list[Fault]:
        """`gradient` is the verdict on the gradient. `means_cg` is what the source suggests, if there is any."""
        found = [gradient] if gradient else []
        found += list(self._direction_faults(identity, means_cg))[:1]
        found += self._uphill_faults(identity)
        # With a wrong slope, a correct search shows every sign of a faulty one.
        if gradient is None and not self._is_stale():
            found += [*self.backtracking.faults(), *self._condition_faults()]
        return found

    def _is_stale(self) -> bool:
        return self._was_often_late or self._late.count >= max(2, self._searches / 3)

    def _direction_faults(self, identity: Identity, means_cg: bool | None) -> Iterator[Fault]:
        seen = self._directions
        if self._is_stale():
            message = (
                f"The gradient is stale. In {self._late.count:,} of {self._searches:,} searches, from iteration "
                f"{self._late.k} on, the gradient at x is first asked for after the search from x has begun, so the "
                "direction comes from an earlier point's. Compute g after x has moved, and then build d."
            )
            yield Fault("direction-bug", message, self._late.k)
        if slip := identity.slip:
            steps = f"on {identity.hits:,} of {identity.judged:,} steps, from iteration 2 on"
            yield Fault("direction-bug", f"{slip.seen} {steps}. {slip.meaning} {slip.cure}", 2)
        if not identity.rules and seen.from_old_gradient >= max(FEWEST_HITS, 0.8 * seen.turns):
            message = (
                f"The direction starts from the old gradient. On {seen.from_old_gradient:,} of {seen.turns:,} steps, "
                "from iteration 2 on, d is a mix of the last d and g_old, with nothing of the new g. "
                "It should be d = −g + β·d, with the gradient at the new x."
            )
            yield Fault("direction-bug", message, 2)
        if not seen.turns and seen.restarts_against_prp >= FEWEST_HITS and means_cg is not False:
            message = (
                f"d is −g on every step, though Polak–Ribière+ would have turned on {seen.restarts_against_prp:,} of "
                f"{seen.restarts:,}, from iteration 2 on. Is steepest descent what you meant? If not, β is always 0, "
                f"or a restart undoes every turn. {SHARED_ARRAY} Otherwise check the order of g − g_old, "
                "and that d = −g + β·d has the new g."
            )
            yield Fault("direction-bug", message, 2, is_question=means_cg is None)

    def _uphill_faults(self, identity: Identity) -> Iterator[Fault]:
        uphill = self._uphill
        if not uphill.count:
            return
        (degrees,), count = uphill.numbers, f"{uphill.count:,} of {self._searches:,}"
        if uphill.k == 1 and degrees > 179:
            message = (
                f"The loop climbs. At iteration 1 it searches along +g, and {count} directions go uphill. "
                "The gradient points to where f rises, so start from d = −g and step to x + α·d."
            )
            yield Fault("uphill", message, 1)
        # Methods with momentum go uphill now and then by design, but they do not search there.
        elif identity.rules or identity.slip or self._searched_uphill:
            message = (
                f"At iteration {uphill.k} the direction goes uphill, at {degrees:.4g}° to −g, and is searched anyway; "
                f"{count} do. No short step along it can lower f. Test gᵀd < 0 before each search, and if that fails, "
                "restart with d = −g."
            )
            yield Fault("uphill", message, uphill.k)

    def _condition_faults(self) -> Iterator[Fault]:
        for name, symbol, what in (("delta", "δ", "decrease"), ("sigma", "σ", "curvature")):
            if (sign := self._unmet[name]).count:
                message = (
                    f"{sign.count:,} of {self._searches:,} steps break the {what} condition with the {symbol} = "
                    f"{self._given[name]:g} that you gave. Iteration {sign.k} meets it only with {symbol} = "
                    f"{sign.numbers[0]:.3g}. Look at how the search tests it, and at what it does when it gives up."
                )
                yield Fault("search-bug", message, sign.k)
