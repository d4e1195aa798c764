import itertools
import os
import time
from contextlib import closing

import pytest

from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.parallel import Workers


def nap_and_tell(seconds):
    print("stray output")
    time.sleep(seconds)
    return seconds, os.getpid()


def test_results_keep_their_order_and_the_workers_end():
    naps = [0.3, 0, 0.1, 0, 0.02]
    seconds, workers = zip(*Workers(2).map(nap_and_tell, naps), strict=True)
    assert list(seconds) == naps
    assert len(set(workers) - {os.getpid()}) == 2
    for worker in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)


def test_only_a_bounded_number_of_items_is_taken_ahead():
    numbers = itertools.count()
    with closing(Workers(2).map(str, numbers)) as results:
        assert list(itertools.islice(results, 20_000)) == list(map(str, range(20_000)))
    assert next(numbers) < 22_000


def test_an_exception_reaches_the_caller():
    with pytest.raises(ValueError, match="'x'"):
        list(Workers(2).map(int, ["1", "x"]))


def test_a_worker_that_dies_is_an_error_and_no_hang():
    with pytest.raises(CrawlcommError, match="ended with status 3"):
        list(Workers(2).map(os._exit, [3]))


@pytest.mark.parametrize("settings", [{"jobs": 0}, {"jobs": 2, "scheduler": "127.0.0.1:1"}])
def test_senseless_settings_are_refused(settings):
    with pytest.raises(UsageError, match="jobs"):
        Workers(**settings)
