"""Draw the rows of a CSV file. Every function here needs the `bench` extra."""

import io
from collections.abc import Callable, Iterable
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from crawlcomm.bench import figures
from crawlcomm.bench.curves import LATTICE
from crawlcomm.bench.measure import CNM, Row
from crawlcomm.support.text import printable

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^vDPX"
# The order in which these methods take colours, so that each has the same one in every figure.
_USUAL = [figures.TABLE_METHODS[place] for place in (3, 5, 6, 2, 4, 1, 0)]
_GREY = "#777777"
_START_LINES = {"random": "-", "hub": "--", "leaf": ":"}
_SIZE = "community size |C|"
_M_OUT = r"$M_\mathrm{out}$"
_NMI = "mean NMI"
_QUERIES = "mean nodes queried"


def accuracy(rows: list[Row], figure: figures.Figure) -> bytes:
    """NMI and queries side by side, each with bars of one standard error."""
    family = figure.family
    lines = _grouped(rows, lambda row: (row["method"], row["start"]))
    title = f"{figure.title}, on {family.name} graphs ({rows[0]['runs']:,} for each point)"
    canvas, panels = _canvas(title, 2)
    methods = [method for method, _ in lines if method != CNM]
    if set(methods) <= set(_USUAL):
        methods = _USUAL
    methods = [*dict.fromkeys(methods), CNM]
    by_start = any(start != "random" for _, start in lines)
    for (method, start), line in lines.items():
        number = methods.index(method)
        style: dict[str, Any] = {
            "label": f"{method}, {start}" if by_start else method,
            "color": _COLORS[number % len(_COLORS)],
            "marker": _MARKERS[(figures.STARTS.index(start) if by_start else number) % 7],
            "linestyle": _START_LINES[start],
        }
        if method == CNM:
            style = {"label": "CNM (whole graph)", "color": _GREY, "linestyle": "-."}
        for axes, measure in zip(panels, ("nmi", "queries"), strict=True):
            x, y, error = _columns(line, family.parameter, measure, f"{measure}_se")
            axes.errorbar(x, y, error, linewidth=1.3, markersize=4, elinewidth=0.8, **style)
    for axes, label in zip(panels, (_NMI, _QUERIES), strict=True):
        name = r"$z_\mathrm{out}$" if family == figures.AD_HOC else "rewirings"
        axes.set(xlabel=f"{name} (groups blur to the right)", ylabel=label, xticks=family.settings)
        axes.xaxis.set_inverted(family.settings.step < 0)
    panels[0].set_ylim(-0.03, 1.03)
    panels[1].set_ylim(0, 1.05 * max(row["queries"] for row in rows))
    return _png(canvas)


def quality(rows: list[Row]) -> bytes:
    """Mean M_out and mean R, each with a band of one standard error."""
    canvas, panels = _canvas(f"Growth through ad-hoc graphs (mean of {rows[0]['runs']:,})", 2)
    for z_out, line in _grouped(rows, lambda row: row["z_out"]).items():
        color = colormaps["viridis"]((z_out - 1) / 5.8)
        for axes, measure in zip(panels, ("m_out", "r"), strict=True):
            x, y, error = _columns(line, "size", measure, f"{measure}_se")
            axes.plot(x, y, color=color, label=rf"$z_\mathrm{{out}}$ = {z_out}")
            low, high = ([m + s * e for m, e in zip(y, error, strict=True)] for s in (-1, 1))
            axes.fill_between(x, low, high, color=color, alpha=0.25, linewidth=0)
    for axes, label in zip(panels, (f"{_M_OUT}, outwardness", "R, Clauset"), strict=True):
        axes.set(xlabel=_SIZE, ylabel=label, xticks=range(0, 129, 32), ylim=(0, None))
    return _png(canvas)


def growth(rows: list[Row]) -> bytes:
    canvas, (axes,) = _canvas("Links that leave the community as it grows: a dip is a border", 1)
    for number, (name, line) in enumerate(_grouped(rows, lambda row: row["curve"]).items()):
        color = _GREY if name == LATTICE else _COLORS[number % len(_COLORS)]
        axes.plot(*_columns(line, "size", "m_out"), color=color, label=_label(name))
    axes.set(xlabel=_SIZE, ylabel=_M_OUT, xlim=(0, None), ylim=(0, None))
    return _png(canvas)


def parabola(rows: list[Row]) -> bytes:
    canvas, (axes,) = _canvas(r"The trailing parabola on one graph, $z_\mathrm{out}$ = 4", 1)
    for member, line in _grouped(rows, lambda row: row["member"]).items():
        label, color = ("members", _COLORS[0]) if member else ("past the stop", _COLORS[1])
        marker = "o" if member else "x"
        axes.plot(*_columns(line, "size", "m_out"), marker, markersize=4, color=color, label=label)
    axes.plot(*_columns(rows, "size", "parabola"), color=_GREY, label="fit to the members")
    axes.set(xlabel=_SIZE, ylabel=_M_OUT, xlim=(0, None), ylim=(0, None))
    return _png(canvas)


def scores(rows: list[Row], graph: str) -> bytes:
    """Bars of NMI, F1 and queries for each method and kind of start."""
    canvas, panels = _canvas(f"Methods on {_label(graph)}", 3)
    methods = list(_grouped(rows, lambda row: row["method"]))
    kinds = _grouped(rows, lambda row: row["start"])
    labels = {"nmi": _NMI, "f1": "mean F1", "queries": _QUERIES}
    for axes, (measure, label) in zip(panels, labels.items(), strict=True):
        for number, (kind, bars) in enumerate(kinds.items()):
            places = [methods.index(row["method"]) + 0.27 * (number - 1) for row in bars]
            values, errors = _columns(bars, measure, f"{measure}_se")
            axes.barh(
                places, values, 0.25, xerr=errors, color=_COLORS[number], label=f"{kind} start"
            )
        axes.set_yticks(range(len(methods)), methods if axes is panels[0] else [""] * len(methods))
        axes.set(xlabel=label, xlim=(0, None if measure == "queries" else 1))
        axes.invert_yaxis()
        axes.yaxis.grid(False)
    return _png(canvas)


def _grouped(rows: Iterable[Row], key: Callable[[Row], Any]) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def _columns(rows: list[Row], *names: str) -> list[list[float]]:
    return [[row[name] or 0 for row in rows] for name in names]


def _label(name: str) -> str:
    """A user's name, short, and with nothing that matplotlib reads as mathematics."""
    return printable(name if len(name) <= 40 else "…" + name[-39:]).replace("$", r"\$")


def _canvas(title: str, count: int) -> tuple[Figure, list[Axes]]:
    canvas = Figure(figsize=(9 if count > 1 else 7, 4), dpi=100, layout="constrained")
    canvas.suptitle(title, x=0.01, horizontalalignment="left", fontsize=12)
    panels = [canvas.add_subplot(1, count, number + 1) for number in range(count)]
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
    return canvas, panels


def _png(canvas: Figure) -> bytes:
    """The figure with its legend. A palette makes the file a third of the size."""
    handles, labels = canvas.axes[0].get_legend_handles_labels()
    longest = max(len(label.replace(r"\mathrm", "")) for label in labels)
    fitting = int(canvas.get_figwidth() * 14) // (longest + 7)
    columns = max(1, min(fitting, 6))
    canvas.legend(
        handles,
        labels,
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=9,
        handlelength=3,
    )
    full = io.BytesIO()
    small = io.BytesIO()
    canvas.savefig(full, format="png")
    Image.open(full).convert("RGB").quantize(255).save(small, "png", optimize=True)
    return small.getvalue()
