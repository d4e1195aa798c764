"""The kinds of list, one a file. A new kind subclasses `Group` and takes a line in `KINDS`."""

from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.kinds.archive import Archive
from crawlcomm.auto.lists.kinds.bare_label import BareLabel
from crawlcomm.auto.lists.kinds.branch import Branch
from crawlcomm.auto.lists.kinds.chapter import Chapter
from crawlcomm.auto.lists.kinds.folder import Folder
from crawlcomm.auto.lists.kinds.index import Index

KINDS: tuple[type[Group], ...] = (
    Branch,
    Archive,
    Chapter,
    Index,
    BareLabel,
    Folder,
)
"""Where two kinds explain the same list of links, the first that passes its check is kept."""
