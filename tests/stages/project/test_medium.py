import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.step import project
from edupop.stages.project.scenario import read_inputs
from edupop.stages.rates.derive import rate_tables

POPULATION = "projections/medium/population"
# Programs are written against these columns. More may be added, and none may go.
PUBLIC = {
    "harmonised/attainment": "source iso3 year sex age education share method",
    "base/population": "iso3 year sex age education population source method",
    "rates/asfr": "iso3 period_start age education asfr",
    "rates/life_tables": (
        "iso3 period_start sex age education mx qx lx person_years ex survival_ratio"
    ),
    POPULATION: "iso3 year sex age education population",
    "projections/medium/components": "iso3 period_start sex births deaths immigrants emigrants",
}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_public_tables_have_their_columns(bundled, name):
    assert set(PUBLIC[name].split()) <= set(bundled.read(name))


def test_it_has_195_countries_from_2010_to_2100(built):
    table = built.read(POPULATION)
    assert table["iso3"].nunique() == 195
    assert sorted(set(table["year"])) == list(range(2010, 2101, 5))
    assert len(table) == 195 * 19 * 2 * (3 + 18 * 6)
    assert_allclose(
        table.query("year == 2010")["population"], built.read("base/population")["population"]
    )


def test_the_sum_over_education_is_the_age_sex_projection(built):
    summed = np.nansum(built.array(POPULATION, "population"), axis=-1)
    assert np.abs(summed - built.array("rates/age_sex_projection", "population")).max() < 1e-6


def test_world_net_migration_is_zero_by_age_and_sex(built):
    world = built.read("projections/medium/migration").groupby(["period_start", "sex", "age"])
    assert (world["immigrants"].sum() - world["emigrants"].sum()).abs().max() < 1e-6
    assert world["immigrants"].sum()[2010].sum() > 30e6


def test_the_components_balance(built):
    total = built.read(POPULATION).groupby(["iso3", "sex", "year"])["population"].sum().unstack()
    events = built.read("projections/medium/components").set_index(["iso3", "sex", "period_start"])
    change = events.eval("births - deaths + immigrants - emigrants").unstack().loc[total.index]
    assert_allclose(np.diff(total), change, atol=1e-4)


def test_no_cohort_loses_education(built):
    people = built.array(POPULATION, "population")[:, :, :, 3:17, 1:]
    reached = at_least(shares_of(people))
    alive = people[:, :-1, :, :-1].sum(axis=-1) > 0
    assert (reached[:, 1:, :, 1:] - reached[:, :-1, :, :-1])[alive].min() > -1e-9


def test_the_run_is_driven_by_the_stored_rates(bundled):
    def read(name):
        table = bundled.read(name)
        return table.assign(asfr=table["asfr"] / 2) if name == "rates/asfr" else table

    base, periods = read_inputs(read, CATALOG, "own")
    births = bundled.array("projections/medium/components", "births")[:, 0]
    assert_allclose(project(base, periods[:1])[0].births.sum(axis=-1), births / 2)


def test_migrants_with_their_origins_education_change_only_the_composition(bundled, defaults):
    rates = rate_tables(bundled.read, CATALOG, defaults.gompertz, defaults.mortality, "origin")
    base, periods = read_inputs(
        lambda x: rates[x] if x in rates else bundled.read(x), CATALOG, "origin"
    )
    found = project(base, periods)[-1].population
    default = bundled.array(POPULATION, "population")[:, -1]
    assert_allclose(found.sum(axis=-1), np.nansum(default, axis=-1), atol=1e-5)
    graduates = pd.Series(
        found[:, :, 3:, -1].sum(axis=(1, 2)) / default[:, :, 3:, -1].sum(axis=(1, 2)),
        CATALOG.geography.iso3,
    )
    assert graduates["CAN"] < 0.99


def test_bundled_is_within_4_per_cent_of_the_published_world_in_2050(bundled):
    world = bundled.read(POPULATION).query("year == 2050")["population"].sum()
    assert world == pytest.approx(9_140e6, rel=0.04)
