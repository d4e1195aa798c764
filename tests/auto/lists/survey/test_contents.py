"""The course of a survey, with the lists that each page gives stated by the test."""

import pytest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.survey.contents import Contents
from crawlcomm.auto.lists.survey.probing import Prober
from tests.auto.lists.kinds.building import MILK, TEA, key, paths, series
from tests.auto.lists.stated import Scene, row

HUBS = ["/first", "/second"]
POSTS = series("/post", 30)
OTHERS = series("/other", 4)


class Survey(Scene):
    """The home page links to the `HUBS`, and then to other pages. `probed` were searched from."""

    def __init__(self, monkeypatch):
        super().__init__({"/": row([*HUBS, *OTHERS, *TEA]), POSTS[-1]: row(["/deep"])}, "/")
        self.group(series("/known", 80))  # So that no list of a test is most of the site.
        self.lists = {}
        self.probed = []
        monkeypatch.setattr(Prober, "lists_at", lambda prober, seed: self._lists_at(prober, seed))

    def _lists_at(self, prober, seed):
        (path,) = paths([seed.link])
        self.prober = prober
        self.probed.append(path)
        return self.lists.get(path, [])

    def of(self, *groups, **options):
        """Each of the `HUBS` gives one of the groups."""
        self.lists |= {hub: [group] for hub, group in zip(HUBS, groups, strict=False)}
        return Contents(self.site, **options)

    def searched(self, *groups, **options):
        contents = self.of(*groups, **options)
        contents.search(stop_at=500)
        return contents


@pytest.fixture
def survey(monkeypatch):
    return Survey(monkeypatch)


def test_the_overview_is_by_size_and_a_size_that_the_site_prints_counts(survey):
    small, large = survey.group(TEA), survey.group(POSTS, Evidence.LISTING)
    contents = survey.searched(small, large)
    assert contents.overview() == [large, small]
    small.estimate = 100
    assert contents.overview() == [small, large]


def test_a_list_that_is_found_twice_is_kept_as_first_read(survey):
    first = survey.group(TEA)
    assert survey.searched(first, survey.group(TEA)).overview() == [first]


def test_a_glance_counts_the_sections_unless_the_wanted_one_is_found(survey):
    survey.of(survey.group(POSTS), wanted=lambda group: True).glance()
    assert len(survey.has_read(POSTS)) == limits.GLANCE_READS
    survey.of(survey.group(POSTS)).glance()
    assert survey.has_read(POSTS) == POSTS


@pytest.mark.parametrize(("first_look", "reads"), [(limits.GLANCE_READS, 2), (5, 30)])
def test_a_cover_reads_on_in_a_list_that_keeps_growing_and_a_glance_does_not(
    survey, first_look, reads
):
    survey.of(survey.group(POSTS[:5], hidden=POSTS[5:])).search(500, first_look)
    assert len(survey.has_read(POSTS)) == reads


@pytest.mark.parametrize(
    "facts", [{"is_topic": False}, {"evidence": Evidence.MENTION}, {"is_menu": True}]
)
def test_an_authors_list_a_doubtful_one_and_a_menu_get_no_first_look(survey, facts):
    survey.searched(survey.group(POSTS, **facts))
    assert survey.has_read(POSTS) == []


def test_a_list_that_adds_little_gets_no_first_look(survey):
    survey.searched(survey.group(POSTS), survey.group([*MILK[:2], *POSTS]))
    assert survey.has_read(MILK) == []


def test_another_version_of_a_section_is_not_read(survey):
    first, second = (series(f"/{version}/guide/page", 6) for version in ("v1", "v2"))
    survey.searched(survey.group(first), survey.group([*series("/v2/new/page", 5), *second]))
    assert [path for path in survey.asked if path.startswith("/v2")] == []


def test_a_list_that_grows_into_another_version_is_dropped(survey):
    first = survey.group(series("/v1/guide/page", 6))
    second = survey.group(["/v2/preface"], later=series("/v2/guide/page", 6))
    assert survey.searched(first, second).overview() == [first]


@pytest.mark.parametrize("evidence", [Evidence.LABEL, Evidence.SECTION])
def test_the_pages_of_a_section_are_not_searched_from(survey, evidence):
    survey.of(survey.group(TEA, evidence)).run()
    assert survey.probed == [*HUBS, *OTHERS]


@pytest.mark.parametrize(
    ("entries", "facts"), [(TEA[:4], {}), (TEA, {"evidence": Evidence.MENTION})]
)
def test_the_pages_of_a_short_or_doubtful_list_are_still_searched_from(survey, entries, facts):
    survey.searched(survey.group(entries, **facts))
    assert set(TEA) <= set(survey.probed)


@pytest.mark.parametrize("facts", [{"projected": 1000}, {"is_menu": True}])
def test_the_entries_of_a_huge_list_or_a_menu_are_searched_from_first(survey, facts):
    survey.searched(survey.group(TEA, **facts))
    assert survey.probed[:2] == [HUBS[0], TEA[0]]


@pytest.mark.parametrize(
    ("evidence", "is_divided"), [(Evidence.SECTION, True), (Evidence.LABEL, False)]
)
def test_a_chapter_that_is_partly_taken_is_divided_and_a_label_is_not(survey, evidence, is_divided):
    survey.searched(survey.group(TEA, evidence), taken=[key(TEA[0])])
    assert (TEA[1] in survey.probed) == is_divided


def test_a_list_that_proves_too_large_later_takes_the_survey_up_again(survey):
    group = survey.group(TEA)
    contents = survey.searched(group)
    group.projected = 1000
    contents.count()
    contents.run()
    assert set(TEA) <= set(survey.probed)


def test_a_list_that_was_known_to_be_too_large_does_not(survey):
    contents = survey.searched(survey.group(TEA, projected=1000))
    contents.count()
    assert contents.is_finished


@pytest.mark.parametrize(
    ("entries", "facts", "is_read"),
    [
        (POSTS, {"nests": True}, True),
        (POSTS, {"projected": 1000}, True),
        (POSTS, {"nests": True, "projected": 1000}, False),
        ([*series("/more", 280), *POSTS], {}, False),
    ],
    ids=["a chapter", "a long tag", "a huge chapter", "a tag past the usual size"],
)
def test_a_section_is_counted_as_far_as_a_usual_one_goes(survey, entries, facts, is_read):
    survey.of(survey.group(entries, **facts)).run()
    assert (POSTS[-1] in survey.asked) == is_read


def test_with_no_link_left_an_unread_member_is_read_for_its_links(survey):
    survey.site.is_quick = True
    survey.enter(*MILK[:5], *POSTS[:8])
    survey.searched(survey.group(MILK[:5]), survey.group(POSTS))
    assert "/deep" in survey.probed


def test_where_a_section_has_its_labels_is_remembered(survey):
    label = survey.group(TEA, label_shapes=frozenset([1]))
    survey.searched(label, survey.group(MILK, Evidence.SECTION, label_shapes=frozenset([2])))
    assert survey.prober.label_shapes == {1}
