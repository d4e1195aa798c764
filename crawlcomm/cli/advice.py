"""The commands that are most worth running next."""

import shlex
from collections.abc import Sequence

from crawlcomm.auto.lists.limits import FEW_PAGES
from crawlcomm.core.advice import Advice
from crawlcomm.search.community import Community
from crawlcomm.search.home import is_contents

_WRITES_A_FILE = {"--record", "--output", "-o"}
_SETS_THE_SCALE = {"--size", "--group", "--wider"}
_TAKES_A_VALUE = {"--size", "--group", "--basis", "--budget", "--unit", *_WRITES_A_FILE}
_REPLACES = {
    "size": _SETS_THE_SCALE,
    "group": _SETS_THE_SCALE,
    "wider": _SETS_THE_SCALE - {"--wider"},
    "basis": {"--basis", *_SETS_THE_SCALE},
    "whole": {"--quick", "--basis", *_SETS_THE_SCALE},
    "unit": {"--unit", "--quick", *_SETS_THE_SCALE},
    "cover": _SETS_THE_SCALE,
    "undirected": {"--directed"},
}
"""The options that cannot stay beside an advised one."""


def next_commands(community: Community, typed: Sequence[str]) -> list[str]:
    """What the answer advises, or else another group of the start, or else the report.

    That is one command, but from a home page, where there are several ways on.
    """
    advice = community.advice or _another_group(community, typed)
    if advice:
        return [
            _command(typed, each) for each in (advice if is_contents(community) else advice[:1])
        ]
    if any(word.startswith(("-o", "--output")) for word in typed):
        return []
    return [shlex.join([*_without(typed, _WRITES_A_FILE), "-o", "report.html"])]


def _another_group(community: Community, typed: Sequence[str]) -> tuple[Advice, ...]:
    if any(word.startswith("--group") for word in typed):
        return ()
    others = (each for each in community.lists if not each.group.chosen)
    return tuple(Advice("group", each.group.name) for each in others if each.at_least >= FEW_PAGES)


def _command(typed: Sequence[str], advice: Advice) -> str:
    """It writes no file, so that it cannot write over those of this run."""
    replaced = _REPLACES.get(advice.option, {f"--{advice.option}"})
    words = _without(typed, replaced | _WRITES_A_FILE)
    if advice.is_command:
        words[words.index("find")] = advice.option
        return shlex.join(words)
    return shlex.join([*words, *advice.words])


def _without(typed: Sequence[str], options: set[str]) -> list[str]:
    kept = []
    for before, word in zip(["", *typed], typed, strict=False):
        is_a_value = before in options and before in _TAKES_A_VALUE
        if word.partition("=")[0] not in options and not is_a_value:
            kept.append(word)
    return kept
