"""Figures of simulation results."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from csatlab.plots import style


def draws_plot(panels: Mapping[str, tuple[pd.Series, float, float]], columns: int = 3) -> Figure:
    """By title: our draws, the printed value and its rounding (drawn as a shaded strip)."""
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(style.WIDTH, 0.4 + 1.55 * rows))
    for i, (title, (draws, printed, rounding)) in enumerate(panels.items()):
        axes = figure.add_subplot(rows, columns, i + 1)
        axes.hist(draws.dropna(), bins=25, label="Our draws", zorder=2)
        axes.axvline(printed, color=style.COLOURS[1], linewidth=1.5, label="Printed", zorder=3)
        ends = printed - rounding, printed + rounding
        axes.axvspan(*ends, color="#FBE5D6", linewidth=0, label="Rounds to the printed value")
        axes.set_title(title, size=9)
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)
        axes.xaxis.set_major_locator(MaxNLocator(4))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def rates_plot(rates: pd.Series, errors: pd.Series, label: str) -> Figure:
    """A bar per rate, with 1.96 Monte Carlo errors either side."""
    figure = Figure(figsize=(style.WIDTH, 0.8 + 0.33 * len(rates)))
    axes = figure.subplots()
    rows, reach = np.arange(len(rates)), 1.96 * errors.fillna(0).to_numpy()
    axes.barh(rows, rates, height=0.6, xerr=reach, ecolor=style.INK)
    for row, (rate, end) in enumerate(zip(rates, rates + reach, strict=True)):
        axes.text(end + 0.012, row, f"{rate:.1%}", va="center")
    axes.set_yticks(rows, list(rates.index))
    axes.set(xlim=(0, 1.13), ylim=(len(rates) - 0.5, -0.5), xlabel=label)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    return figure
