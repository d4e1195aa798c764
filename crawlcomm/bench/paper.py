"""Redraw the paper's data figures."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import TypeVar

from crawlcomm.bench import accuracy, curves, figures
from crawlcomm.bench.accuracy import Trial
from crawlcomm.bench.measure import Progress, Row
from crawlcomm.bench.results import Results
from crawlcomm.parallel import Workers
from crawlcomm.search.plan import plan_for
from crawlcomm.support.extras import require

Result = TypeVar("Result")


def redraw(
    folder: str | os.PathLike[str],
    workers: Workers,
    *,
    methods: Sequence[str] = (),
    quick: bool = False,
    runs: int | None = None,
    seed: int = 0,
    progress: Progress = lambda done, total: None,
) -> dict[figures.Figure, list[Row]]:
    """Write each figure as CSV and PNG, and return the rows of the two summary tables.

    With `methods`, only the tables are made, for those methods. `runs` is the number of graphs a
    point: by default the paper's, or a few if `quick`.
    """
    for method in methods:
        plan_for(method)
    require("igraph", "bench")
    results = Results(folder)
    plots = results.plots
    families = figures.AD_HOC, figures.REWIRED
    counts = {f: runs or (f.quick_runs if quick else f.runs) for f in families}
    tables = figures.tables(methods or figures.TABLE_METHODS)
    wanted = tables if methods else figures.PAPER + tables
    scoring = accuracy.trials_for(wanted, seed, counts)
    growing = [] if methods else curves.quality_trials(seed, counts[figures.AD_HOC])
    done = 0
    total = sum(map(_weight, scoring + growing))

    def run(task: Callable[[Trial], Result], trials: list[Trial]) -> Iterator[tuple[Trial, Result]]:
        nonlocal done
        with closing(workers.map(task, trials)) as answers:
            for trial, answer in zip(trials, answers, strict=True):
                done += _weight(trial)
                progress(done, total)
                yield trial, answer

    if not methods:
        rows = curves.quality_rows(run(curves.quality, growing))
        results.save("fig2-quality", rows, plots.quality)
        results.save("fig3-growth", curves.growth_rows(curves.stand_in(seed), seed), plots.growth)
        results.save("fig8-inset", curves.parabola_rows(seed), plots.parabola)
    scored = list(run(accuracy.score, scoring))
    points = {figure: accuracy.rows_of(figure, scored) for figure in wanted}
    for figure in wanted:
        results.save(figure.name, points[figure], partial(plots.accuracy, figure=figure))
    return {table: points[table] for table in tables}


def _weight(trial: Trial) -> int:
    """Roughly how long a trial takes, so that a progress bar moves evenly."""
    return (len(trial.series) or 4) * (1 if trial.family == figures.AD_HOC else 4)
