import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.errors import EdupopError
from edupop.stages.base.population import Choice, base_population
from edupop.stages.harmonise.fit import Attainment
from edupop.stages.harmonise.settings import SourceChoice

COUNTRIES = pd.DataFrame(CATALOG.geography.countries)


def test_the_levels_add_up_to_the_uns_population(built):
    keys = ["iso3", "sex", "age"]
    un = built.read("wpp/population").query("year == 2010").groupby(keys)["population"].sum()
    assert_allclose(built.read("base/population").groupby(keys)["population"].sum(), un)


def test_only_countries_without_any_source_are_imputed(built):
    adults = built.read("base/population").query("age >= 15")
    imputed = set(adults.query("method == 'imputed'")["iso3"])
    assert imputed == set(COUNTRIES["iso3"]) - set(built.read("harmonised/sources")["iso3"])
    assert imputed == {"ESH", "MYT", "VIR"}
    observed = set(adults.query("method == 'observed'")["iso3"])
    assert observed == ({"IND"} if built.edition == "wic2013" else set())


@pytest.mark.parametrize(("iso3", "donor"), [("MYT", "Eastern Africa"), ("VIR", "Caribbean")])
def test_a_country_without_data_has_its_neighbours_distribution(built, iso3, donor):
    cell = built.read("base/population").query("sex == 'female' and age == 40")
    cell = cell.merge(COUNTRIES[["iso3", "subregion"]])
    own = cell[cell["iso3"] == iso3].set_index("education")
    lenders = cell[(cell["source"] != "neighbours") & (cell["subregion"] == donor)]
    pooled = lenders.groupby("education")["population"].sum()[own.index]
    assert set(own["donor"]) == {donor}
    assert_allclose(own["population"] / own["population"].sum(), pooled / pooled.sum())


def test_a_country_takes_the_first_source_that_covers_it(bundled, defaults):
    sources = bundled.read("harmonised/sources")
    sources = pd.concat([sources, sources.query("iso3 == 'KEN'")[:1].assign(source="synthetic")])
    names = ["synthetic", "edupop_estimates", "kc2013_table7"]
    settings = SourceChoice(education_sources=names, ranking=defaults.ranking)
    chosen = Choice(sources, settings, CATALOG).chosen.set_index("iso3")["source"]
    assert chosen["KEN"] == "synthetic"
    assert set(chosen.drop("KEN")) == {"edupop_estimates"}


def test_each_country_has_its_own_shares_and_none_with_data_may_lack_them(bundled):
    rows = bundled.read("harmonised/attainment").query("source == 'edupop_estimates'")
    people, is_kenya = bundled.read("wpp/population"), rows["iso3"] == "KEN"
    kenya = rows[is_kenya].assign(source="synthetic", share=1 / 6)
    chosen = Attainment.from_table(pd.concat([kenya, rows[~is_kenya]]))
    base = base_population(chosen, people, "un", CATALOG)
    assert set(base.query("source == 'synthetic'")["iso3"]) == {"KEN"}
    assert np.ptp(base.query("iso3 == 'KEN' and sex == 'male' and age == 20")["population"]) == 0
    with pytest.raises(EdupopError, match="covers ABW, ALB"):
        base_population(Attainment.from_table(kenya), people, "un", CATALOG)
