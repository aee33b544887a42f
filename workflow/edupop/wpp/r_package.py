"""A WPP revision as the text files of its R package, such as wpp2010."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from edupop.demography.life_table import on_life_table_ages
from edupop.dimensions import AGES, FEMALE, FERTILE, LIFE_TABLE_AGES, STEP, Floats
from edupop.errors import EdupopError
from edupop.settings.places import Areas
from edupop.tables.catalog import Catalog
from edupop.wpp.gaps import fill_early_death_rates
from edupop.wpp.tidy import Revision, Series
from edupop.wpp.wide import WideReader

AGE_GROUPS = [*(f"{age}-{age + STEP - 1}" for age in AGES[:-1]), f"{AGES[-1]}+"]
DEATH_RATE_AGES = [*LIFE_TABLE_AGES[:-1], AGE_GROUPS[-1]]
PERCENT_TOLERANCE = 1.0


def read_r_package(files: Mapping[str, Path], catalog: Catalog, areas: Areas) -> Revision:
    reader = WideReader(catalog.geography, areas, "country_code")
    years = catalog["wpp/population"].axes["year"]
    periods = [f"{start}-{start + STEP}" for start in catalog.input_periods]
    women = reader.read(files["popF.txt"], {"age": AGE_GROUPS}, years)

    def read(
        name: str, columns: Sequence[object], ages: Sequence[object] = (), gaps: bool = False
    ) -> Floats:
        """[area, column] or [area, column, age]."""
        table = reader.read(
            files[f"{name}.txt"], {"age": ages} if ages else {}, columns, allow_missing=gaps
        )
        return np.moveaxis(table.for_areas_of(women), -1, 1)

    def joined(estimates: str, projections: str) -> Floats:
        return np.hstack([read(estimates, periods[:1]), read(projections, periods[1:])])

    people = 1000 * np.stack([women.values.swapaxes(1, 2), read("popM", years, AGE_GROUPS)], axis=2)
    death_rates = np.stack([read(f"mx{sex}", periods, DEATH_RATE_AGES) for sex in "FM"], axis=2)
    e0 = np.stack([joined(f"e0{sex}", f"e0{sex}proj") for sex in "FM"], axis=2)
    percent = read("percentASFR", periods, AGE_GROUPS[FERTILE])
    for area, period in np.argwhere(np.abs(percent.sum(axis=2) - 100) > PERCENT_TOLERANCE):
        raise EdupopError(
            f"{files['percentASFR.txt']}, area {women.codes[area]}, column {periods[period]!r}: "
            f"the ages sum to {percent[area, period].sum():g}, not 100."
        )
    pattern = percent / percent.sum(axis=2, keepdims=True)
    asfr = joined("tfr", "tfrprojMed")[..., None] * pattern / STEP

    method = np.where(women.merged, "merged", "published")
    base = people[:, -1:]

    def merged(values: Floats, weights: Floats) -> Series:
        return Series(replace(women, values=values).mean(weights), method)

    past_years = range(1950, catalog.base_year + 1, STEP)
    past = [f"{start}-{start + STEP}" for start in past_years[:-1]]
    past_people = 1000 * np.stack([read(f"pop{s}", past_years, AGE_GROUPS) for s in "FM"], axis=2)
    past_e0 = np.stack([read(f"e0{sex}", past) for sex in "FM"], axis=2)
    past_mx = np.stack([read(f"mx{s}", past, DEATH_RATE_AGES, True) for s in "FM"], axis=2)
    past_mx, filled = fill_early_death_rates(past_mx, past_e0)
    start = past_people[:, :-1]

    def history(values: Floats, weights: Floats) -> Series:
        return replace(merged(values, weights), times=past_years[:-1])

    return Revision(
        past_population=Series(women.total(past_people), method, past_years),
        past_death_rates=replace(
            history(past_mx, on_life_table_ages(start)),
            method=np.where(
                women.total(filled.astype(float)) > 0, "derived", method[:, None, None]
            ),
        ),
        past_fertility=history(read("tfr", past), start[:, :, FEMALE, FERTILE].sum(axis=-1)),
        past_life_expectancy=history(past_e0, start.sum(axis=-1)),
        population=Series(women.total(people), method),
        death_rates=merged(death_rates, on_life_table_ages(base)),
        life_expectancy=merged(e0, base.sum(axis=-1)),
        fertility=merged(asfr, base[:, :, FEMALE, FERTILE]),
        sex_ratio_at_birth=merged(read("sexRatio", periods), base[..., 0].sum(axis=-1)),
    )
