from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.yields import Yields


def test_one_entry_is_too_few_to_say_what_the_rest_would_add():
    yields = Yields()
    yields.note_read("folder")
    yields.note_added("folder", 10 * limits.QUICK_SAMPLE)
    assert yields.expected(["folder", "folder"]) == 0
    for _ in range(limits.QUICK_SAMPLE - 1):
        yields.note_read("folder")
    assert yields.expected(["folder", "folder", "file"]) == 20


def test_a_form_is_read_further_only_if_its_sample_added_entries():
    yields = Yields()
    for form in ["folder", "file"] * limits.QUICK_SAMPLE:
        yields.note_read(form)
    yields.note_added("folder", 5)
    assert yields.is_worth_reading("folder")
    assert not yields.is_worth_reading("file")
