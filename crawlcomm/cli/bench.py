"""`crawlcomm bench`."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from crawlcomm.cli import options
from crawlcomm.cli.batch import WorkerOptions
from crawlcomm.cli.compare import open_truth
from crawlcomm.cli.terminal import progress_bar, say, show, show_table
from crawlcomm.core.errors import UsageError
from crawlcomm.support.text import counted

if TYPE_CHECKING:
    from crawlcomm.bench.figures import Figure
    from crawlcomm.bench.measure import Row

_run = functools.partial(options.option, "Benchmark")
_own = functools.partial(options.option, "Your own graph")


def bench(
    *,
    output: Annotated[
        Path,
        _run("For CSV files and plots. Default: bench-results.", "--output", "-o", metavar="DIR"),
    ] = Path("bench-results"),
    quick: Annotated[bool, _run("Few runs, so under a minute.", "--quick")] = False,
    runs: Annotated[
        int | None,
        _run(
            "Graphs a point, or starts on your graph. Default: the paper's, or 200.",
            metavar="N",
            min=1,
        ),
    ] = None,
    method: Annotated[
        list[str] | None,
        _run("Score only this, such as lwp or clauset/best-p. Repeatable.", metavar="NAME/RULE"),
    ] = None,
    parallel: WorkerOptions,
    graph: Annotated[
        str | None, _own("A graph file, a database, an index or a recording.", metavar="FILE")
    ] = None,
    truth: Annotated[
        Path | None, _own("Score the methods against these communities.", metavar="FILE")
    ] = None,
    truth_column: Annotated[str | None, options.truth_column("Your own graph")] = None,
    start: Annotated[
        list[str] | None,
        _own("Draw M_out from this node, beside the lattice's. Repeatable.", metavar="NODE"),
    ] = None,
    limits: options.Limits,
    file: options.FileOptions,
) -> None:
    """Redraw the paper's figures, or score the methods on a graph of your own.

    Example: crawlcomm bench --quick

    Example: crawlcomm bench --graph edges.txt --truth groups.txt
    """
    from crawlcomm.bench import own_graph, paper
    from crawlcomm.parallel.graph_file import GraphFile

    workers = parallel.workers()
    methods = method or []
    if truth_column and not truth:
        raise UsageError("--truth-column needs --truth")
    if graph is None:
        own = {"truth": truth, "start": start, "budget": limits.budget, "max-size": limits.max_size}
        for name, value in (own | vars(file)).items():
            if value not in (None, []):
                raise UsageError(f"--{name} needs --graph")
        if not (quick or runs or methods):
            say("At the paper's size this takes about 40 minutes of one core; see --quick.")
        with progress_bar("Scoring methods") as update:
            tables = paper.redraw(
                output,
                workers,
                methods=methods,
                quick=quick,
                runs=runs,
                seed=limits.seed,
                progress=update,
            )
        for figure, rows in tables.items():
            _show_points(figure, rows)
        say(f"Wrote the figures to {output}, as CSV and PNG")
        return
    if not truth and not start:
        raise UsageError("--graph needs --truth FILE to score methods, or --start NODE for a curve")
    if not truth and (methods or runs):
        raise UsageError("--method and --runs need --truth; a curve is always outwardness")
    opened = GraphFile(graph, **vars(file))
    for message in opened.summary, *opened.oracle.notes():
        say(message)
    groups = open_truth(truth, truth_column, opened.oracle) if truth else None
    if start:
        own_graph.draw_growth(output, opened, start, **vars(limits))
        say(f"Wrote {output / 'growth.csv'} and {output / 'growth.png'}")
    if groups:
        runs = runs or (own_graph.QUICK_RUNS if quick else own_graph.RUNS)
        with progress_bar("Scoring methods") as update:
            rows = own_graph.score_methods(
                output,
                opened,
                groups,
                workers,
                methods=methods,
                runs=runs,
                progress=update,
                **vars(limits),
            )
        _show_scores(rows)
        say(f"Wrote {output / 'scores.csv'} and {output / 'scores.png'}")


def _show_points(figure: "Figure", rows: list["Row"]) -> None:
    family = figure.family
    show(
        f"Mean NMI on {family.name} graphs by {family.parameter}, "
        f"{counted(rows[0]['runs'], 'graph')} a point, with the mean queries of each method"
    )
    lines = []
    for series in figure.series:
        own = [row for row in rows if row["method"] == series.method]
        queries = sum(row["queries"] for row in own) / len(own)
        lines.append([series.method, *(f"{row['nmi']:.2f}" for row in own), f"{queries:.0f}"])
    show_table(["method", *(f">{setting}" for setting in family.settings), ">queries"], lines)
    show()


def _show_scores(rows: list["Row"]) -> None:
    def with_error(row: "Row", measure: str) -> str:
        error = row[f"{measure}_se"]
        return f"{row[measure]:.2f}" + ("" if error is None else f" ± {error:.2f}")

    show_table(
        ["method", "start", ">runs", ">NMI", ">F1", ">size", ">queries"],
        (
            [
                *(row[name] for name in ("method", "start", "runs")),
                *(with_error(row, name) for name in ("nmi", "f1")),
                *(f"{row[name]:,.0f}" for name in ("size", "queries")),
            ]
            for row in rows
        ),
    )
