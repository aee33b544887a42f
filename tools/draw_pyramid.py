"""Draw docs/pyramid.png from a built edition: python tools/draw_pyramid.py results/wic2013"""

import sys

from matplotlib.figure import Figure

import edupop
from edupop.foundations.config.folders import PROJECT

AREA = "India"


def main(folder: str) -> None:
    edition = edupop.load(folder)
    figure = Figure(figsize=(11, 4.2), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, year in zip(panels, (edition.results.catalog.base_year, 2060), strict=True):
        edition.pyramid(AREA, year, ax=axes).set_title(f"{AREA}, {year}")
    widest = max(axes.get_xlim()[1] for axes in panels)
    for axes in panels:
        axes.set_xlim(-widest, widest)
    panels[0].get_legend().remove()
    panels[1].set_ylabel("")
    source = f"edupop, edition {edition.results.manifest['edition']}, scenario medium"
    figure.text(0.995, 0.01, source, ha="right", size=8, color="#586273")
    figure.savefig(PROJECT / "docs/pyramid.png", dpi=120)


if __name__ == "__main__":
    main(sys.argv[1])
