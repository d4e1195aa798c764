"""Short names for nodes."""

from crawlcomm.drawing.labels import labels


def test_the_name_of_the_site_goes_though_most_titles_are_link_texts():
    titles = dict(enumerate(["A | Mill", "B | Mill", "C | Mill", *"DEFG", "H: one", "I - two"]))
    assert list(labels(list(titles), titles).values()) == [*"ABCDEFG", "H: one", "I - two"]


def test_an_ending_of_two_titles_among_many_stays():
    titles = dict(enumerate(["A - Part 1", "B - Part 1", *"CDEF"]))
    assert labels(list(titles), titles) == titles
