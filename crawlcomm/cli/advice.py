"""The one command that is most worth running next."""

import re
import shlex
from collections.abc import Sequence

from crawlcomm.search.community import Community

_FLAG = re.compile(r"--(?:size \d+|basis links|render|undirected|wider|budget)")
_VALUED = "--size", "--group", "--basis", "--budget", "--record", "--output", "-o"


def next_command(community: Community, typed: Sequence[str]) -> str:
    """What the assessment advises, or else another group of the start, or else the report."""
    words = list(typed)
    advised = _FLAG.findall(community.assessment)
    others = [group.name for group in community.groups if not group.chosen]
    if "use cover" in community.assessment:
        words[words.index("find")] = "cover"
        added = []
    elif advised and advised[-1] == "--budget":
        added = ["--budget", str(max(1000, 4 * community.cost.nodes_queried))]
    elif advised:
        added = advised[-1].split()
    elif others and not any(word.startswith("--group") for word in words):
        added = ["--group", others[0]]
    elif not any(word.startswith(("-o", "--output")) for word in words):
        added = ["-o", "report.html"]
    else:
        return ""
    # Its files are not to be written over, and one flag sets the scale.
    dropped = {"--record", "--output", "-o", *added[:1]} - {"--wider"}
    if not added or added[0] in ("--size", "--group", "--wider", "--basis"):
        dropped |= {"--size", "--group", "--wider"} - {*added[:1]}
    dropped |= {"--directed"} if added == ["--undirected"] else set()
    kept = [
        word
        for before, word in zip(["", *words], words, strict=False)
        if word.partition("=")[0] not in dropped and not (before in dropped and before in _VALUED)
    ]
    return shlex.join([*kept, *added])
