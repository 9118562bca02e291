"""Redraw Figures 13 and 14 of Xu and Liu, "Story-Based Effective Length Factors for Unbraced PR Frames".

python examples/xu_liu_fixity.py [OUT.png]
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import sidesway as sw

# With no fixity at all the frame is a mechanism, so the paper starts at 0.01.
FIXITIES = np.r_[1:10, 10:30:2, 30:101:5] / 100
SERIES = {"taylor1": ("First-order series", ":"), "taylor2": ("Second-order series", "--")}
# By fixity, the "theoretical" K of the three columns in the paper's Tables 3 and 4.
PRINTED = {
    0.01: [6.19, 5.40, 7.93],
    0.05: [3.27, 2.86, 4.20],
    0.1: [2.70, 2.36, 3.46],
    0.2: [2.36, 2.06, 3.03],
    0.3: [2.24, 1.95, 2.87],
    0.7: [2.08, 1.82, 2.67],
    0.9: [2.06, 1.80, 2.64],
    1.0: [2.05, 1.79, 2.63],
}


def frame() -> sw.Model:
    """LeMessurier's two bays, the paper's Example 2. Spans, height and loads are worked back from its Table 2."""
    model = sw.Model(units={"length": "m", "force": "kN"})
    model.add_material("steel", E="200 GPa")
    columns = [(0.0, 2.8886e-5, 135.2), (9.144, 9.4485e-5, 580.9), (21.336, 7.6586e-5, 216.9)]
    for n, (x, I, P) in enumerate(columns, start=1):
        model.add_section(f"column {n}", A=0.05, I=I)
        model.add_node(f"base {n}", x=x, z=0)
        model.add_node(f"top {n}", x=x, z=3.6576)
        model.add_member(f"C{n}", f"base {n}", f"top {n}", f"column {n}", "steel")
        model.add_support(f"base {n}", ux="fixed", uz="fixed")
        model.add_load(f"top {n}", fz=-P)
    model.add_section("beam", A=0.05, I=136.12e-5)
    for n in (1, 2):
        model.add_member(f"B{n}", f"top {n}", f"top {n + 1}", "beam", "steel")
    return model


def draw() -> Figure:
    """The buckling factor and the columns' K, against the end fixity of both beams."""
    study = sw.Study(frame())
    exact = study.sweep(fixity={"beam": FIXITIES}).columns["factor"]
    results = [sw.analyze(study.model(fixity={"beam": r})).governing for r in FIXITIES]

    figure = Figure(figsize=(11, 4.5), layout="constrained")
    factors, lengths = figure.subplots(1, 2)
    factors.plot(FIXITIES, exact, "k", label="Whole frame, exact")
    for method, (label, style) in SERIES.items():
        factors.plot(FIXITIES, [result.stories.factors[method][0] for result in results], style, label=label)
    for column, K in enumerate(np.transpose([result.buckling.K[:3] for result in results]), start=1):
        lengths.plot(FIXITIES, K, label=f"Column {column}")
    printed = np.repeat(list(PRINTED), 3), np.ravel(list(PRINTED.values()))
    lengths.scatter(*printed, s=18, fc="none", ec="k", zorder=3, clip_on=False, label="As printed")
    factors.set(title="Xu and Liu, Figure 13", ylabel="Buckling factor")
    lengths.set(title="Xu and Liu, Figure 14", ylabel="Effective length factor K")
    for axes, corner in ((factors, "lower right"), (lengths, "upper right")):
        axes.set(xlabel="End fixity r of the beams", xlim=(0, 1), ylim=(0, 8.5))
        axes.grid(alpha=0.3)
        axes.legend(loc=corner)
    return figure


if __name__ == "__main__":
    draw().savefig(sys.argv[1] if len(sys.argv) > 1 else "xu_liu_fixity.png", dpi=150)
