from crawlcomm import NodeUnavailable
from crawlcomm.auto.lists.confidence import incompleteness, pages_in_words, shortfall, weak_evidence
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Shortfall
from crawlcomm.core.crawl import NOT_ARCHIVED
from tests.auto.lists.kinds.building import TEA
from tests.auto.lists.stated import Scene


def whole(entries, evidence=Evidence.LABEL, routes=()):
    group = Scene(routes).group(entries, evidence)
    group.read_on()
    return group


def test_a_page_that_the_archive_lacks_is_not_worth_trying_again():
    missing = shortfall(whole(TEA, routes={TEA[3]: NodeUnavailable(TEA[3], NOT_ARCHIVED)}))
    assert missing == Shortfall("the archive lacks 1 page", 12, is_exact=True)


def test_an_estimate_below_what_was_found_is_not_given():
    assert pages_in_words(30, Shortfall("later pages are dead", 20)) == "30 or more pages"


def test_an_estimate_is_rounded_unless_that_hides_what_is_missing():
    assert pages_in_words(30, Shortfall("later pages are dead", 57)) == "30 of about 60 pages"
    assert pages_in_words(30, Shortfall("later pages are dead", 33)) == "30 of about 33 pages"


def test_a_gap_of_known_size_makes_an_answer_weak_only_if_it_is_large():
    missing = Shortfall("the archive lacks them", 20, is_exact=True)
    assert incompleteness(19, missing) is None
    assert (
        incompleteness(12, missing).assessment.text == "12 of the 20 pages: the archive lacks them."
    )


def test_a_list_that_its_pages_do_not_confirm_is_weak_and_links_are_advised():
    weakness = weak_evidence(whole(TEA, Evidence.MENTION))
    assert weakness.assessment.text.startswith("One page lists them")
    assert weakness.assessment.text.endswith(weakness.advice.sentence)


def test_a_list_of_under_five_pages_is_weak():
    assert "only a few pages" in weak_evidence(whole(TEA[:4])).reason
    assert weak_evidence(whole(TEA[:5])) is None
