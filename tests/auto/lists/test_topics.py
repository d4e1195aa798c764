import pytest

from crawlcomm.auto.lists.topics import is_a_topic
from tests.auto.lists.kinds.building import TEA, listing
from tests.auto.lists.parsed import read
from tests.auto.lists.sites import a, page


def leads_to_a_topic(address, text, before=""):
    routes = {"/post": page("Post", f"<p>{before}{a(address, text)}</p>"), address: listing(TEA)}
    _, start, holder = read(routes, "/post", address)
    return is_a_topic(holder, start)


@pytest.mark.parametrize("text", ["Tea", "R", "C++"])
def test_a_label_of_a_word_or_a_letter_is_a_topic(text):
    assert leads_to_a_topic("/list", text)


def test_a_name_in_a_byline_is_no_topic():
    assert not leads_to_a_topic("/list", "Ann", before="Written by ")


@pytest.mark.parametrize("address", ["/author/ann", "/2024/03"])
def test_the_address_of_a_person_or_a_month_is_no_topic(address):
    assert not leads_to_a_topic(address, "More")


def test_a_date_is_no_topic_at_any_address():
    assert not leads_to_a_topic("/list", "March 2024")
