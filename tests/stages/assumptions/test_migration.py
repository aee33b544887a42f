import numpy as np
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.errors import EdupopError
from edupop.stages.assumptions.migration import cohort_schedule, migration_tables


def test_the_rates_give_table_6_on_the_population_of_2005(built):
    people = built.array("wpp/population", "population")[:, 0]
    for rate, flow, at_risk in (
        ("emigration_rate", "emigrants_thousands", people),
        ("immigration_rate", "immigrants_thousands", people.sum(axis=0) - people),
    ):
        found = (built.array("assumptions/migration", rate) * at_risk).sum(axis=-1)
        assert_allclose(found, 1000 * built.array("sources/table6_migration", flow))


def test_the_schedule_peaks_in_young_adulthood(defaults):
    schedule = cohort_schedule(defaults.migration.age_schedule)
    assert schedule.argmax() == 4
    assert schedule[0] > schedule[2] > schedule[15]


def test_rates_are_constant_to_2060_and_net_flows_end_at_zero(built):
    leaving, arriving = (
        built.array("projections/medium/migration", x) for x in ("emigrants", "immigrants")
    )
    people = built.array("rates/age_sex_projection", "population")
    rate = built.array("assumptions/migration", "emigration_rate")
    expected = (rate[:, None] * people[:, :-1])[..., :15]  # at older ages, death may come first
    assert_allclose(leaving[:, :10, :, :15], expected[:, :10])
    assert not np.allclose(leaving[:, 10, :, :15], expected[:, 10])
    assert (np.diff(np.abs(arriving - leaving).sum(axis=(0, 2, 3))[9:]) < 0).all()
    assert_allclose(arriving[:, -1], leaving[:, -1], atol=1e-6)


def test_a_missing_flow_is_not_taken_for_zero(bundled, defaults):
    table6 = bundled.read("sources/table6_migration")
    table6.loc[0, "emigrants_thousands"] = np.nan
    with pytest.raises(EdupopError, match="ABW, female: emigrants_thousands is missing"):
        migration_tables(table6, bundled.read("wpp/population"), defaults.migration, CATALOG)
