"""Tell a topic from an author, a date or a letter of an index, which also have lists."""

import re

from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Place

_LETTER_NUMBER_OR_DATE = re.compile(
    r"^\W*(?:[a-z](?![+#])|\d+)\W*$|^\W*(?:\w{3,10}\.?,? )?(?:19|20)\d\d[\W\d年月]*$", re.I
)
_PERSON_OR_DATE_ADDRESS = re.compile(
    r"[/?&](?:aut[hoe]{1,2}u?r(?:es|en|s)?|users?|people|members?|profiles?|contributors?)[/=:]"
    r"|/(?:19|20)\d\d(?:[/_-]?[0-3]?\d){0,2}(?:_archive)?$|[?&]m=\d{4}",
    re.I,
)


def names_a_topic(caption: str) -> bool:
    """A letter of an index, a number or a date is no topic."""
    return not _LETTER_NUMBER_OR_DATE.search(caption)


def is_a_topic(holder: SitePage, start: SitePage) -> bool:
    """Whether the page that lists the start is neither an author's nor a month's."""
    placement = start.placement_to(holder)
    if placement.place == Place.BYLINE or _PERSON_OR_DATE_ADDRESS.search(holder.key):
        return False
    is_one_letter = len(placement.text) == 1  # As a label, "R" is a topic.
    return is_one_letter or names_a_topic(placement.text)
