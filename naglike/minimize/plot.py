"""The convergence plot."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

RESIDUALS = (
    ("optimality", "Optimality", "o-", "tab:blue"),
    ("constr_violation", "Constraint violation", "s--", "tab:orange"),
)
MOST_MARKERS = 60


def plot_convergence(result: Mapping[str, Any], figure: "Figure | None" = None) -> "Figure":
    """Plot the objective and the residuals of a result of `minimize` against the iteration.

    Draws on `figure`, or on a new pyplot figure, and returns it. Needs matplotlib, which
    `pip install naglike[plot]` brings.
    """
    history = result.get("history") if isinstance(result, Mapping) else None
    if history is None:
        raise ValueError("result must come from naglike.minimize, which records a history")
    if not len(history):
        raise ValueError(f"result has no iterates to plot: {result['message']}")
    figure = new_figure() if figure is None else figure
    above, below = figure.subplots(2, sharex=True)
    size = 4 if len(history) <= MOST_MARKERS else 1.5
    plot_objective(above, history, size)
    above.set_title(result["message"], fontsize="medium", wrap=True)
    plot_residuals(below, history, size)
    below.set_xlabel("Major iteration")
    below.locator_params(axis="x", integer=True, min_n_ticks=1)
    for axes in (above, below):
        axes.grid(color="0.9")
        axes.spines[["top", "right"]].set_visible(False)
    figure.align_ylabels()
    return figure


def plot_objective(axes: "Axes", history: Any, size: float) -> None:
    values = history["fun"]
    axes.plot(history["nit"], values, "o-", color="0.2", markersize=size)
    spans_decades = 0 < 100 * values.min() < values.max()
    axes.set(yscale="log" if spans_decades else "linear", ylabel="Objective")


def plot_residuals(axes: "Axes", history: Any, size: float) -> None:
    """A logarithmic axis has no zero, so an exact zero is a triangle on its lower edge."""
    axes.set(yscale="log", ylabel="Residual")
    edge = axes.get_xaxis_transform()
    for field, label, style, color in RESIDUALS:
        nit, values = history["nit"], history[field]
        if not values.any():
            continue
        look: dict[str, Any] = {"color": color, "markersize": size}
        axes.plot(nit, np.where(values > 0, values, np.nan), style, label=label, **look)
        if (zeros := nit[values == 0]).size:
            label = f"{label} = 0"
            axes.plot(zeros, 0 * zeros, "v", label=label, transform=edge, clip_on=False, **look)
    if axes.lines:
        axes.legend(frameon=False, fontsize="small")


def new_figure() -> "Figure":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot_convergence needs matplotlib: pip install naglike[plot]") from error
    return pyplot.figure(layout="constrained")
