"""The rule of `auto`: stop at a conductance minimum that looking ahead has confirmed."""

from dataclasses import replace
from math import exp

from crawlcomm.auto.profile import Profile
from crawlcomm.auto.shape import Shape
from crawlcomm.core.frontier import Frontier, Stop
from crawlcomm.stopping.base import StoppingRule

LOOK_AHEAD = 4
"""The fewest further nodes that must fail to improve on a cut."""

CAUTION = 4.0
"""How fast the look-ahead grows with a cut's conductance: a leaky cut is more often a fluke."""

BLINDNESS = 4.5
"""How fast it grows where many links leave and few are returned. There, a few nodes that return
each other's links look closed in the middle of a much larger community."""

HORIZON = 300
"""The queries after which a search with no community in sight gives up."""

_WHOLE = 100  # Above this size, all that can be reached is taken for the graph, not a part of it.


class Border(StoppingRule):
    """Stop at the step of least link-weighted conductance, once enough later steps are worse.

    Args:
        wider: How many borders to pass. Each one passed also doubles the horizon.
    """

    def __init__(self, wider: int = 0) -> None:
        self._wider = wider
        self._passed: list[int] = []
        self._due = self._read = self._best = 0
        self._profile: Profile | None = None

    def check(self, frontier: Frontier) -> Stop | None:
        size, read = len(frontier.members), len(frontier.links)
        horizon = HORIZON << min(self._wider, 32)
        # A check costs as much as the explored graph is large, so they thin out as C grows.
        if size < self._due and not self._read < horizon <= read:
            return None
        self._due, self._read = size + size // 16, read
        profile = self._look(frontier)
        while self._is_confirmed(profile):
            if len(self._passed) == self._wider:
                return self._border(frontier, self._best)
            self._passed.append(self._best)
            self._choose(profile)
        if read >= horizon and not self._has_hope(profile, past_horizon=size >= horizon):
            why = f"{read:,} nodes were read, and no border came into sight"
            return self._fall_back(frontier, profile, why, last=len(frontier.trace) - LOOK_AHEAD)
        return None

    def conclude(self, frontier: Frontier, ending: Stop) -> Stop:
        last = len(frontier.trace) - 1
        if ending.reason == "interrupted":
            self._profile = None
            return replace(ending, step=min(self._best, last))
        profile = self._look(frontier)
        if ending.reason == "exhausted" and last:
            if len(frontier.members) > _WHOLE and not frontier.m_out:
                why = f"the {len(frontier.members):,} nodes within reach have no border among them"
                # A cut around nearly everything is low only because little is left outside it.
                stop = self._fall_back(frontier, profile, why, last=last * 2 // 3)
                if stop.reason == "border" or not profile.has_hub():
                    return stop
                self._best = last
            if self._best == last:
                why = "This is all that the start leads to, and no border lies within it."
                ending = replace(ending, explanation=why)
        self._write_scores(frontier)
        return replace(ending, step=self._best)

    def cuts(self) -> list[int]:
        if self._profile is None or not self._best:
            return []
        profile, best = self._profile, self._best
        tighter = [step for step in profile.dips() if step < best]
        dips = {step for step in tighter if Shape(profile, step).is_community()}
        return sorted({*dips, *self._passed, best, *self._wider_cuts(profile, best)})

    def _look(self, frontier: Frontier) -> Profile:
        self._profile = profile = Profile(frontier)
        self._choose(profile)
        return profile

    def _choose(self, profile: Profile) -> None:
        last = len(profile.badness) - 1
        if self._passed:
            self._best = next(iter(self._wider_cuts(profile, self._passed[-1])), last)
        else:
            self._best = profile.best()

    def _wider_cuts(self, profile: Profile, step: int) -> list[int]:
        """The finished valleys past a step, but for any around nearly all that is known."""
        end = min(len(profile.badness) - 1, 0.9 * len(profile.joined))
        dips = (dip for dip in profile.dips(after=step) if dip < end)
        return [dip for dip in dips if Shape(profile, dip, after=step).is_community()]

    def _is_confirmed(self, profile: Profile) -> bool:
        best = self._best
        ahead = len(profile.badness) - 1 - best
        if ahead < max(LOOK_AHEAD, min(best / 10, 6 * LOOK_AHEAD)):
            return False
        leakiness = (profile.leaving[best] + 6) / (profile.volume[best] + 6)
        blindness = max(0.2, profile.weights.return_rate) ** -profile.plain_conductance(best)
        needed = 0.7 * exp(CAUTION * leakiness) * blindness**BLINDNESS
        return ahead >= needed and Shape(profile, best).is_community()

    def _has_hope(self, profile: Profile, past_horizon: bool) -> bool:
        """Whether growth looks as if it is still inside a large community."""
        inner = self._passed[-1] if self._passed else -1
        best, now = (Shape(profile, step, inner) for step in (self._best, len(profile.badness) - 1))
        is_overdue = past_horizon or profile.starts_at_a_directory()
        if is_overdue and profile.plain_conductance(self._best) > 0.5 and not best.is_clique_like():
            return False
        return best.is_promising() or now.is_promising()

    def _fall_back(self, frontier: Frontier, profile: Profile, why: str, last: int) -> Stop:
        """With no border ahead, take the best one before the `last` step, or say there is none."""
        dips = [dip for dip in profile.dips() if dip < last and Shape(profile, dip).is_community()]
        if self._passed:
            stop = self._border(frontier, self._passed[-1])
            return replace(stop, explanation=f"There is no wider community: {why}.")
        if dips:
            return self._border(frontier, min(dips, key=lambda dip: profile.badness[dip]))
        self._best = 0
        self._write_scores(frontier)
        if profile.starts_at_a_directory():
            why += ". The start links to hundreds of nodes; try one of those"
        return Stop("no-community", f"No community stands out around the start: {why}.", 0)

    def _border(self, frontier: Frontier, step: int) -> Stop:
        self._best = step
        self._write_scores(frontier)
        ahead = len(frontier.trace) - 1 - step
        why = (
            f"The share of links that leave dips here, checked by growing {ahead:,} nodes further."
        )
        return Stop("border", why, step)

    def _write_scores(self, frontier: Frontier) -> None:
        """Give each step its link-weighted conductance, as seen with hindsight."""
        if self._profile:
            shares = self._profile.leaving / self._profile.volume.clip(1e-12)
            scored = zip(frontier.trace, shares.tolist(), strict=True)
            frontier.trace[:] = [step._replace(score=score) for step, score in scored]
