"""Read outwards from the starts, a batch of sites at a time, until no new member turns up."""

from collections.abc import Collection

from crawlcomm.auto.webs import limits
from crawlcomm.auto.webs.graph import SiteGraph
from crawlcomm.auto.webs.neighborhood import Neighborhood
from crawlcomm.auto.webs.reading import next_batch
from crawlcomm.core.meter import Meter, Nodes


class Survey:
    """After `run`, or `look` if that was cut short, `members` is the answer.

    `wider` adds so many groups next door. With a `size`, they are added until the answer has at
    least half of it. `most` is a size past which there is no point in reading on. A cover gives
    the sites that are `taken`, and how many groups next door it wants to be looked for.
    """

    around: Neighborhood
    members: Nodes

    def __init__(
        self,
        meter: Meter,
        starts: list[str],
        seed: int = 0,
        wider: int = 0,
        size: int | None = None,
        most: int | None = None,
        taken: Collection[str] = (),
        groups_wanted: int = 0,
    ) -> None:
        self._meter = meter
        self._starts = starts
        self._seed = seed
        self._wider = wider
        self._size = size or 0
        self._most = most
        self._taken = taken
        self._groups_wanted = groups_wanted
        self.members = dict.fromkeys(starts)

    def run(self) -> None:
        """Raises `BudgetSpent` if the budget ends it."""
        seen = set(self._starts)
        barren = 0
        outsiders = 0
        while True:
            self.look()
            barren = barren + 1 if seen.issuperset(self.members) else 0
            seen.update(self.members)
            batch = next_batch(self.around, self.members)
            before = outsiders
            outsiders = len(self.around.linked.keys() - self.members.keys())
            is_group_in_sight = before < outsiders < limits.ENOUGH_NEXT_DOOR
            is_early = self._meter.queries < limits.FEWEST_QUERIES
            is_settled = barren > self._patience() and not (is_early or is_group_in_sight)
            if not batch or is_settled or self._has_enough():
                return
            self._meter.prefetch(batch)
            for name in batch:  # In this order, whichever site answers first.
                self._meter.ask(name)

    def look(self) -> None:
        """Judge what has been read. It costs no query."""
        around = Neighborhood(SiteGraph(self._meter), self._starts, self._seed, self._taken)
        added = min(self._wider, len(around.next_door))
        while added < len(around.next_door) and len(around.members(added)) < self._size / 2:
            added += 1
        self.around = around
        self.members = around.members(added)

    def _patience(self) -> int:
        is_small = len(self.members) < max(limits.SMALLEST_GROUP, self._size / 2)
        lacks_groups = len(self.around.next_door) < max(self._wider, self._groups_wanted)
        return limits.PATIENCE_WANTING if is_small or lacks_groups else limits.PATIENCE

    def _has_enough(self) -> bool:
        """Twice as many as are wanted leave a choice of the nearest."""
        return self._most is not None and len(self.members) >= 2 * self._most
