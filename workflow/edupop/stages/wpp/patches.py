"""Figures laid over a revision: a user's patches, and the countries that the UN has reissued."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from edupop.foundations.area_names import CountryNames, load_country_names
from edupop.foundations.demography.death_rates import death_rates_for, misses
from edupop.foundations.demography.life_table import life_table, on_life_table_ages
from edupop.foundations.dimensions import (
    AGES,
    END_YEAR,
    FEMALE,
    FERTILE,
    LIFE_TABLE_AGES,
    SEXES,
    STEP,
    Flags,
    Floats,
)
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.folders import PROJECT
from edupop.pipeline.catalog import BIRTH_RATE, DEATH_RATE, PERSONS, Catalog
from edupop.pipeline.overlay import (
    PATCHED,
    WRONG_UNIT,
    Entry,
    Kind,
    lay_over,
    read_entries,
    refuse_repeats,
)
from edupop.stages.wpp import annual
from edupop.stages.wpp.annual import period_mean, period_sum
from edupop.stages.wpp.figures import PERIODS, YEARS, Figures, Series, with_net_migration
from edupop.stages.wpp.panel import Measure, Panel, age_position

REISSUED = "reissued"
KINDS = {  # by the name of a patch's column of values
    "population": Kind(*PERSONS, ("year", "sex", "age"), counts_people=True, of_periods=False),
    "mx": Kind(1e-9, DEATH_RATE[1], ("year", "sex", "age")),
    "e0": Kind(10, 120, ("year", "sex")),
    "asfr": Kind(*BIRTH_RATE, ("year", "age")),
    "tfr": Kind(0.1, 12, ("year",)),
    "sex_ratio_at_birth": Kind(0.8, 1.4, ("year",)),
    "net_migration": Kind(-5e8, 5e8, ("year", "sex", "age"), counts_people=True),
}
_AGES = {"mx": LIFE_TABLE_AGES, "asfr": AGES[FERTILE]}  # of the figures that do not have AGES
_ANNUAL = range(YEARS[0], END_YEAR + 1)


def with_patches(figures: Figures, paths: Sequence[Path], catalog: Catalog) -> Figures:
    """Apply the patches. Their cells, and those derived from them, get the method `patched`."""
    if not paths:
        return figures
    figures, names = dict(figures), load_country_names(PROJECT, catalog.geography)
    entries = [entry for path in paths for entry in _read_patch(path)]
    cells = [_cell(entry, catalog.geography.iso3, names) for entry in entries]
    refuse_repeats(((x.figure, cell), x) for cell, x in zip(cells, entries, strict=True))
    patches: dict[str, dict[tuple[int, ...], Entry]] = {}
    for cell, entry in zip(cells, entries, strict=True):
        _require_comparable(entry, figures[entry.figure].values, cell)
        patches.setdefault(entry.figure, {})[cell] = entry
    for name, own in patches.items():
        values = np.full(figures[name].values.shape, np.nan)
        values[*np.transpose(list(own))] = [entry.value for entry in own.values()]
        figures[name] = _replaced(figures[name], values, PATCHED)

    # Where both the rates by age and their summary are patched, the summary counts.
    if "tfr" in patches:
        asfr, tfr = figures["asfr"], _only(figures["tfr"], PATCHED)
        scaled = asfr.values * (tfr / (STEP * asfr.values.sum(axis=-1)))[..., None]
        figures["asfr"] = _replaced(asfr, scaled, PATCHED)
    if "e0" in patches:
        e0 = _only(figures["e0"], PATCHED)
        found = _death_rates(figures["mx"], e0, PERIODS.index(catalog.input_periods[0]))
        for cell, entry in patches["e0"].items():
            if misses(found[cell], e0[cell]):
                raise entry.error("e0", f"the UN's life tables cannot reach {entry.value:g} years.")
        figures["mx"] = _replaced(figures["mx"], found, PATCHED)
    return _with_summaries(figures, PATCHED)


def with_reissues(figures: Figures, panel: Panel, paths: Sequence[Path]) -> Figures:
    """Apply the UN's annual files named `*_Update`. What they change gets the method `reissued`.

    `figures` are those of `panel`'s areas. Years that the files leave out keep the revision's.
    """
    if not paths:
        return figures
    update = Panel(panel.geography, panel.areas, step=1)
    annual.read_files(update, paths)
    figures, codes = dict(figures), panel.codes()

    def reissued(measure: Measure, before: Floats) -> tuple[Floats, Flags]:
        """Return annual values with the new ones in place, and the periods that have a new one."""
        given = _whole_years(update, measure, codes).reshape(before.shape)
        values, is_new = lay_over(before, _ANNUAL, given, _ANNUAL)
        return values, period_sum(is_new.astype(float)) > 0

    def replace(name: str, values: Floats, where: Flags) -> None:
        figures[name] = _replaced(figures[name], np.where(where, values, np.nan), REISSUED)

    if annual.JANUARY in update and annual.JULY not in update:
        given = annual.mid_year(_whole_years(update, annual.JANUARY, codes))
    else:
        given = _whole_years(update, annual.JULY, codes)
    people, is_new = lay_over(_interpolated(figures["population"]), _ANNUAL, given, _ANNUAL)
    replace("population", people[:, ::STEP], is_new[:, ::STEP])
    has_new_migrants, people = is_new.sum(axis=(1, 2, 3)) > 0, np.nan_to_num(people)

    mx, is_new = reissued(annual.DEATH_RATES, _each_year(figures["mx"]))
    replace("mx", period_mean(mx, on_life_table_ages(people)), is_new)
    from_10_to_54 = np.pad(_each_year(figures["asfr"]), ((0, 0), (0, 0), (1, 1)))
    asfr, is_new = reissued(annual.BIRTH_RATES, from_10_to_54)
    asfr = period_mean(asfr, people[:, :, FEMALE, annual.MOTHERS])
    replace("asfr", annual.at_15_to_49(asfr), is_new[..., :1])
    ratio, is_new = reissued(annual.SEX_RATIO, _each_year(figures["sex_ratio_at_birth"]))
    replace("sex_ratio_at_birth", period_sum(ratio) / STEP, is_new)

    if "total_migration" in figures:
        flows, is_new = reissued(annual.MIGRANTS, _each_year(figures["total_migration"]) / STEP)
        replace("total_migration", period_sum(flows), is_new)
        has_new_migrants |= is_new.sum(axis=1) > 0
    if "net_migration" in figures:  # the published ages were those of the old figures
        totals = {name: x for name, x in figures.items() if name != "net_migration"}
        derived = with_net_migration(totals)["net_migration"].values
        known = ~np.isnan(figures["net_migration"].values)
        replace("net_migration", derived, known & has_new_migrants[:, None, None, None])
    return _with_summaries(figures, REISSUED)


def _replaced(series: Series, values: Floats, method: str) -> Series:
    """Return the series with `values` and their `method` in every cell where those are not NaN."""
    times = YEARS[: values.shape[1]]
    laid, is_new = lay_over(series.values, times, values, times)
    return Series(laid, np.where(is_new, method, series.method))


def _only(series: Series, method: str) -> Floats:
    """Return the values that have this method, and NaN for the others."""
    return np.where(series.method == method, series.values, np.nan)


def _with_summaries(figures: Figures, method: str) -> Figures:
    """Derive the TFR and life expectancy from the rates by age that have this method."""
    summaries = {}
    for name, rates, summary in (
        ("tfr", figures["asfr"], STEP * figures["asfr"].values.sum(axis=-1)),
        ("e0", figures["mx"], life_table(figures["mx"].values).e0),
    ):
        follows = (rates.method == method).any(axis=-1) & (figures[name].method != method)
        summaries[name] = _replaced(figures[name], np.where(follows, summary, np.nan), method)
    return figures | summaries


def _read_patch(path: Path) -> list[Entry]:
    header = read_delimited(path, ["iso3"]).header
    if len(columns := [name for name in KINDS if name in header]) != 1:
        raise EdupopError(f"{path}: a patch has exactly one of the columns {some(KINDS)}.")
    (name,) = columns
    headings = {"area": "iso3", "year": _time_column(name), "value": name}
    return read_entries(path, {name: KINDS[name]}, headings)


def _time_column(name: str) -> str:
    return "period_start" if KINDS[name].of_periods else "year"


def _cell(entry: Entry, iso3: Sequence[str], names: CountryNames) -> tuple[int, ...]:
    """Return an entry's position in its series: country, time, and any sex and age."""
    cell = [iso3.index(names.require(entry.area, entry.place("iso3")))]
    times = PERIODS if KINDS[entry.figure].of_periods else YEARS
    if entry.year not in times:
        cause = f"{entry.year} is not a multiple of 5 from {times[0]} to {times[-1]}."
        raise entry.error(_time_column(entry.figure), cause)
    cell.append(times.index(entry.year))
    if entry.sex in SEXES:
        cell.append(SEXES.index(entry.sex))
    if "age" in KINDS[entry.figure].needs:
        try:
            cell.append(age_position(entry.age, _AGES.get(entry.figure, AGES)))
        except ValueError as error:
            raise entry.error("age", str(error)) from None
    return tuple(cell)


def _require_comparable(entry: Entry, values: Floats, cell: tuple[int, ...]) -> None:
    """Refuse a patch that has no figure to replace, or a population in thousands."""
    if np.isnan(values[cell]):
        raise entry.error(entry.figure, "the revision has no figure that early.")
    if entry.figure == "population":
        # The years either side count too, since the patch may be mending a wrong unit.
        country, year, sex, age = cell
        least = np.nanmin(values[country, max(year - 1, 0) : year + 2, sex, age])
        if 0 < entry.value < least / WRONG_UNIT:
            cause = f"{entry.value:,.10g} is given where the UN has {values[cell]:,.0f}."
            raise entry.error(entry.figure, f"{cause} Give persons, not thousands.")


def _death_rates(mx: Series, e0: Floats, first_input: int) -> Floats:
    """Return the death rates of life expectancies [country, period, sex], with NaN for NaN.

    They lie on the revision's series from the period `first_input`, as those of own figures and
    scenarios do, or from their own period if that is earlier. Patched rates keep their pattern.
    """
    found = np.full(mx.values.shape, np.nan)
    for period in np.flatnonzero(~np.isnan(e0).all(axis=(0, 2))):
        countries, sexes = np.nonzero(~np.isnan(e0[:, period]))
        cells = countries, period, sexes
        series = mx.values[countries, min(period, first_input) :, sexes]
        is_patched = (mx.method[cells] == PATCHED).any(axis=-1)
        series[is_patched] = mx.values[cells][is_patched, None]
        found[cells] = death_rates_for(e0[cells][:, None, None], series[:, :, None])[0][:, 0, 0]
    return found


def _whole_years(update: Panel, measure: Measure, codes: Sequence[int]) -> Floats:
    """Return the files' values [area, year, sex, age]. Refuse a year with only some of its ages."""
    values = update.given(measure, codes)
    empty = np.isnan(values)
    for area, year, sex in np.argwhere(empty.any(axis=-1) & ~empty.all(axis=-1)):
        raise EdupopError(
            f"{update.path(measure, year, sex)} has the {measure.name} of area {codes[area]} in "
            f"{_ANNUAL[year]} for some ages only. The file may be truncated."
        )
    return values


def _interpolated(population: Series) -> Floats:
    """Return the population [area, year, sex, age] on straight lines between every fifth year."""
    areas, _, *cells = population.values.shape
    unknown = np.full((areas, len(_ANNUAL), *cells), np.nan)
    return lay_over(unknown, _ANNUAL, population.values, YEARS)[0]


def _each_year(by_period: Series) -> Floats:
    """Give each year [area, year, ...] the value of the period that begins in it or holds it."""
    return by_period.values[:, np.minimum(np.arange(len(_ANNUAL)) // STEP, len(PERIODS) - 1)]
