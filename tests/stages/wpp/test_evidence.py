"""Real events against planted faults, in the real revisions and with no sight of any other."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from building import CATALOG
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_areas
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.source_files import Registry
from edupop.stages.wpp.damage import require_plausible
from edupop.stages.wpp.figures import YEARS, by_country
from edupop.stages.wpp.five_year import read_five_year
from edupop.stages.wpp.layouts import complete_match
from edupop.stages.wpp.settings import WppSettings
from synthetic_wpp import edit, read_edition

BASE_YEARS = {"wpp2010": 2010, "wpp2012": 2010, "wpp2019": 2020, "wpp2024": 2020}
KENYA, GERMANY = map(CATALOG.geography.iso3.index, ("KEN", "DEU"))


@cache
def real(source, mirror):
    registry = Registry(PROJECT, {})
    package = (mirror / registry.file(source, registry.names(source)[0]).mirror_name).parents[1]
    catalog = Catalog(CATALOG.geography, BASE_YEARS[source])
    areas = load_areas(PROJECT, catalog.geography)[source]
    figures, panel = read_five_year(complete_match(package).files, catalog, areas)
    return by_country(figures, panel.membership(panel.codes())), catalog


@pytest.fixture(params=BASE_YEARS)
def revision(request, mirror):
    """The base year's position, and a function that returns the warnings and the events."""
    figures, catalog = real(request.param, mirror)

    def judge(change=lambda values: None, **settings):
        values = {name: x.values.copy() for name, x in figures.items()}
        change(values)
        changed = {name: replace(figures[name], values=x) for name, x in values.items()}
        settings = WppSettings(source=request.param, **settings)
        findings = require_plausible(changed, {}, settings, catalog)
        return findings.doubts, findings.events

    return YEARS.index(catalog.base_year), judge


@pytest.mark.mirror
def test_every_real_jump_is_accounted_for_unless_the_build_is_strict(revision):
    _, judge = revision
    warnings, events = judge()
    assert {"ARE", "KHM", "QAT", "RWA"} <= {line[:3] for line in events}
    assert all("wrongly spread over ages" in line for line in warnings)
    assert not any(iso3 in line for line in warnings + events for iso3 in ("DEU", "KEN"))
    with pytest.raises(EdupopError, match=r"'wpp\.strict' is set"):
        judge(strict=True)


def scale(names, cells, factor):
    def change(values):
        for name in names.split():
            values[name][cells] *= factor

    return change


def faults(base):
    def shift_columns(values):
        values["population"][:, base + 1 : -1] = values["population"][:, base + 2 :].copy()

    def swap_ages(values):
        people = values["population"][KENYA, base]
        people[:, [1, 12]] = people[:, [12, 1]]

    return {
        "persons for thousands": scale("population", np.s_[:, base + 1 :], 1000),
        "a doubled base year": scale("population", np.s_[KENYA, base], 2),
        "a doubled early year": scale("population", np.s_[KENYA, 3], 2),
        "halved early years": scale("population", np.s_[KENYA, :4], 0.5),
        "a slipped point in one age": scale("population", np.s_[KENYA, base, 0, 4], 0.1),
        "migrants in persons": scale("total_migration", np.s_[:], 1000),
        "one period's births": scale("tfr asfr", np.s_[KENYA, base + 2], 1.6),
        "all projected births": scale("tfr asfr", np.s_[GERMANY, base:], 2),
        "death rates per hundred": scale("mx", np.s_[KENYA, base + 2], 100),
        "a wrong life expectancy": scale("e0", np.s_[KENYA, base + 2], 0.7),
        "shifted columns": shift_columns,
        "swapped ages": swap_ages,
    }


@pytest.mark.mirror
@pytest.mark.parametrize("fault", faults(0))
def test_a_planted_fault_stops_the_build(revision, fault):
    base, judge = revision
    with pytest.raises(EdupopError, match="do not account for it"):
        judge(faults(base)[fault])


@pytest.mark.mirror
@pytest.mark.parametrize("periods", [slice(1, 2), slice(-1, 99)], ids=["once", "throughout"])
def test_a_tenth_of_old_age_deaths_moved_to_the_young_gets_a_warning(revision, periods):
    base, judge = revision

    def move(values):
        cells = np.s_[[[KENYA], [GERMANY]], range(30)[base + periods.start : base + periods.stop]]
        mx, people = values["mx"][cells], values["population"][cells]
        moved = 0.1 * (mx[..., 14:] * people[..., 13:]).sum(axis=-1)
        mx[..., 14:] *= 0.9
        mx[..., 2:6] += (moved / people[..., 1:5].sum(axis=-1))[..., None]
        values["mx"][cells], values["e0"][cells] = mx, life_table(mx).e0

    lines = " ".join(x for x in judge(move)[0] if "wrongly spread over ages" in x)
    assert ("KEN" in lines, "DEU" in lines) == (True, True)


def test_a_synthetic_wave_of_refugees_builds_only_with_its_migrants(tmp_path, folder):
    years = list(map(str, range(2000, 2021, 5)))
    people = read_edition(tmp_path)[0].past_population.values[1]
    for sex in "FM":
        edit(folder / f"pop{sex}.txt", 404, years, lambda x: x * 0.6)
    with pytest.raises(EdupopError, match="KEN: the population goes"):
        read_edition(tmp_path)
    edit(folder / "migration.txt", 404, "2020-2025", lambda x: x + 0.4 * people[-1].sum() / 1000)
    read_edition(tmp_path, warnings=(warnings := []))
    assert "net migrants account for it" in next(x for x in warnings if x.startswith("KEN"))


@pytest.mark.mirror
def test_another_revision_vouches_for_a_jump_that_it_shows_too(mirror):
    figures, catalog = real("wpp2019", mirror)
    tfr, asfr = (figures[name].values.copy() for name in ("tfr", "asfr"))
    tfr[GERMANY, 20] *= 1.6
    asfr[GERMANY, 20] *= 1.6
    changed = {name: replace(figures[name], values=x) for name, x in (("tfr", tfr), ("asfr", asfr))}
    rest = (WppSettings(source="wpp2019"), catalog)
    findings = require_plausible(figures | changed, {"tfr": tfr}, *rest)
    assert any("shows it too" in x for x in findings.jumps)
    with pytest.raises(EdupopError, match="DEU: the TFR"):
        require_plausible(figures | changed, {"tfr": figures["tfr"].values}, *rest)
