"""Choose among the groups that hold a page, and look for more until one will do."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from math import inf, log

from crawlcomm.auto.lists.archives import Archive
from crawlcomm.auto.lists.chapters import Chapter
from crawlcomm.auto.lists.group import LEAST, MOST, Doubt, Group
from crawlcomm.auto.lists.outlines import Branch
from crawlcomm.auto.lists.site import Page, Site, name, tail
from crawlcomm.auto.lists.survey import Survey
from crawlcomm.auto.lists.wording import label

_TELLING = 3  # Nats. With less evidence from links than this, the smaller of two labels is taken.
_PAGES = 6  # A label with no more numbered pages than this is read out before they are compared.


@dataclass(frozen=True)
class Wish:
    """What the user asks of the answer. For a section of a cover, `taken` has the others' pages."""

    holding: list[Page] = field(default_factory=list)
    least: float = LEAST
    most: float = MOST
    size: int | None = None
    group: str | None = None
    max_size: float = inf
    taken: Collection[str] | None = None


class Choice:
    """`group` is the best so far at any time, so that the budget may end it."""

    def __init__(self, site: Site, start: Page, wish: Wish) -> None:
        self.site = site
        self._wish = wish
        self.survey = Survey(site, start, self._suffices)

    def run(self, wider: int) -> int:
        """Read the answer to its end. Gives how many of the `wider` steps found no list."""
        survey = self.survey
        for look, doubt in (
            (survey.look_near, Doubt.LISTED),
            (
                lambda: survey.look_far(inf if self._wish.group else self._wish.most),
                Doubt.MENTIONED,
            ),
            (survey.look_at_folders, Doubt.EVERYTHING),
        ):
            look()
            labels = [
                g for g in survey.groups if isinstance(g, Archive) and g.is_topic and not g.doubt
            ]
            for each in labels if len(labels) > 1 else ():
                while each.likely_size <= _PAGES * each.size / len(each.listings) and each.extend():
                    pass
            if self._settle(doubt):
                break
        for left in range(wider, 0, -1):
            if not (inner := self._finished()):
                return left
            wish = self._wish
            self._wish = replace(
                wish, holding=[*inner.members], least=inner.size + 1, most=inf, group=None
            )
            if not self._settle(Doubt.EVERYTHING):
                self._wish = wish
                return left
        self._finished()
        return 0

    @property
    def group(self) -> Group | None:
        """Failing one that will do, a small or a huge one that is beyond doubt."""
        groups = self.survey.groups
        wish = self._wish
        if fit := list(filter(self._suffices, groups)):
            return min(fit, key=lambda group: self._rank(group, fit))
        sure = [
            group
            for group in groups
            if group.doubt <= Doubt.LISTED and group.is_topic and group.size > 2 - (not group.doubt)
            if not (wish.size or wish.group or self._is_taken(group))
            if all(map(group.holds, wish.holding))
            if group.caption
            or not isinstance(group, Branch)  # A few links to each other are no list.
        ]
        return min(sure, key=lambda g: max(LEAST / g.size, g.likely_size / MOST), default=None)

    def _finished(self) -> Group | None:
        while (group := self.group) and not self._is_read(group):
            group.gather(members=self._wish.max_size)
        return group

    def _is_read(self, group: Group) -> bool:
        return group.is_complete or len(group.members) >= self._wish.max_size

    def _settle(self, doubt: Doubt) -> bool:
        """Read and widen the groups that may yet do, and say whether one does."""
        survey = self.survey
        wish = self._wish
        while True:
            best = self.group
            best = best if best and self._suffices(best) else None
            bar = min(doubt, best.doubt if best else doubt, Doubt.FOLDER + (wish.most == inf))
            short = [
                g for g in survey.groups if g.doubt <= bar and g.is_topic and self._is_short(g)
            ]
            short = [g for g in short if not best or g.doubt < best.doubt or g.size < best.size]
            if growing := next((g for g in short if g.is_open and not self._is_read(g)), None):
                growing.gather(size=max(wish.least, growing.size + 1), members=wish.max_size)
                continue
            climbs = (Chapter, Archive) if wish.holding or wish.size or wish.group else Chapter
            worth = (
                g for g in short if isinstance(g, climbs) and (not best or g.doubt < best.doubt)
            )
            if any(map(survey.widen, worth)):
                continue
            if not best or best.doubt > doubt or self._is_read(best):
                return best is not None and best.doubt <= doubt
            best.gather(size=wish.most + 1 if not wish.group else inf, members=wish.max_size)

    def _is_short(self, group: Group) -> bool:
        wish = self._wish
        if wish.group:
            return isinstance(group, Chapter) and not self._suffices(group)
        is_short = group.size < wish.least or not all(map(group.holds, wish.holding))
        return is_short and not self._is_taken(group)

    def _is_taken(self, group: Group) -> bool:
        """In a cover, labels may overlap a little. No section encloses another, or is the whole."""
        if self._wish.taken is None:
            return False
        taken = self._wish.taken
        count = sum(link in taken or tail(link) in taken for link in group.entries)
        may_overlap = (
            len(group.entries) / 2 if group.doubt == Doubt.LABEL else len(group.entries) / 20 + 1
        )
        is_doubtful = group.doubt > (Doubt.LISTED if group.is_complete else Doubt.OUTLINE)
        return count > may_overlap or is_doubtful or group.likely_size > MOST

    def _suffices(self, group: Group) -> bool:
        wish = self._wish
        if wish.group:
            holder = group.holder
            is_held = any(
                n.endswith(f"/{name(wish.group).lstrip('/')}") or n == name(wish.group)
                for n in holder.names
            )
            return label(group).casefold() == wish.group.strip().casefold() or is_held
        if self._is_taken(group):
            return False
        is_wanted = group.is_topic and (group.doubt < Doubt.EVERYTHING or wish.most == inf)
        return is_wanted and not self._is_short(group) and group.likely_size <= wish.most

    def _rank(self, group: Group, fit: list[Group]) -> tuple[float, ...]:
        wish = self._wish
        size = group.likely_size
        if wish.size or wish.holding:
            return group.doubt > Doubt.LISTED, abs(log(size / (wish.size or 1))), group.doubt
        is_a_tag = size > MOST / 5 or group.start.placed_to(group.holder).place != "category"
        cohesion = 0 if group.doubt or len(fit) == 1 else self._cohesion(group)
        return group.doubt, -cohesion, is_a_tag, not group.is_complete, size

    def _cohesion(self, group: Group) -> float:
        """How much better than chance it tells where its members' links lead, in nats a link."""
        inside = 0
        total = 1
        for page in filter(group.holds, self.site.pages.values()):
            for link in dict.fromkeys(page.links):
                other = self.site.get(link)
                if link and other is not page and page.placed(link).place in ("text", "list"):
                    inside += link in group.entries or other in group.members
                    total += not (other and other.is_listing)
        share = inside / total
        chance = min(0.5, group.size / MOST)
        gain = (
            share * log(share / chance) + (1 - share) * log((1 - share) / (1 - chance))
            if chance < share < 1
            else 0
        )
        return gain if gain * total > _TELLING else 0
