"""How directly a site states a group."""

from enum import IntEnum


class Evidence(IntEnum):
    """From the weakest to the strongest."""

    NONE = 0
    """A list of all that there is, as a home page or a blog's front page has."""
    FOLDER = 1
    """Only the addresses go together."""
    MENTION = 2
    """Some page lists them, but they do not name it as their place."""
    WHOLE_OUTLINE = 3
    """All of the site's one outline."""
    LISTING = 4
    """A listing or a captioned index that gets no link back, or one outline of several."""
    SECTION = 5
    """A named branch of an outline, or the pages below a parent."""
    LABEL = 6
    """The members link to a listing, and the listing links to them."""
