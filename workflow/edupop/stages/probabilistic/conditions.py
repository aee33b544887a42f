"""Subsets of an area's draws, for conditional forecasts (Sanderson et al. 2004)."""

from itertools import product

from edupop.foundations.dimensions import STEP, Flags, Floats
from edupop.stages.probabilistic.settings import INDICATORS, ProbabilisticSettings

THIRDS, HALVES = ("low", "middle", "high"), ("low", "high")
# Mortality is high where life expectancy is low.
_CLASSED_BY = {
    "fertility": ("tfr", 1),
    "mortality": ("e0", -1),
    "education": ("mean_years_schooling_25plus", 1),
}


def conditions(values: Floats, settings: ProbabilisticSettings) -> dict[str, Flags]:
    """Which draws meet each condition. `values` is one area's, [indicator, year, draw]."""
    of = dict(zip(INDICATORS, values, strict=True))
    last = values.shape[1] - 1
    periods = min(settings.terciles_over // STEP, last)
    found: dict[str, Flags] = {}
    for name, (indicator, sign) in _CLASSED_BY.items():
        found |= _classes(name, THIRDS, sign * of[indicator][:periods].mean(axis=0))
    for fertility, mortality in product(THIRDS, THIRDS):
        one, other = f"{fertility}_fertility", f"{mortality}_mortality"
        found[f"{one}_{other}"] = found[one] & found[other]
    jump_off = of["population"][min(settings.jump_off_after // STEP, last)]
    return found | _classes("jump_off", HALVES, jump_off)


def _classes(name: str, labels: tuple[str, ...], score: Floats) -> dict[str, Flags]:
    """Equal parts by rank. Ties go by the draw's number."""
    rank = score.argsort(kind="stable").argsort()
    part = rank * len(labels) // len(rank)
    return {f"{label}_{name}": part == index for index, label in enumerate(labels)}
