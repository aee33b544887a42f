"""The report's sections on the companion analyses."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from edupop.results.report.blocks import Lines, Scatter, Section, Table, Text
from edupop.results.report.build import Build
from edupop.stages.companions.long_range import CENTRAL_CAP

MODELLED = (
    "Ratios marked 'modelled' come from the projection's attainment, and not from school "
    "statistics. Give your own under 'enrolment.ratios', or build another edition."
)


def sections(build: Build) -> Iterator[Section]:
    for table, section in (
        ("enrolment/students", _enrolment),
        ("stabilisation/summary", _stabilisation),
        ("long_range/population", _long_range),
    ):
        if build.has(table):
            yield section(build)


def _enrolment(build: Build) -> Section:
    students = build.read("enrolment/students")
    base = students[students["year"] == build.catalog.base_year]
    sources = _by_area(build, base, "students", "level", "method")
    sources = sources.set_index(["area", "level", "method"])["value"].unstack(fill_value=0)
    shares = sources.div(sources.sum(axis=1), axis=0).reset_index()
    caveats = [Text(MODELLED, warning=True)] if "modelled" in sources else []
    return Section(
        "Enrolment",
        [
            Text("The medium scenario's people of school age, times gross enrolment ratios."),
            *caveats,
            Lines(
                "Students",
                _by_area(build, students, "students", "level", "year"),
                "persons",
                series="level",
            ),
            Table(
                "Base-year students by the ratio's source", shares, dict.fromkeys(sources, "{:.0%}")
            ),
        ],
    )


def _stabilisation(build: Build) -> Section:
    summary, people, periods = (
        build.read(f"stabilisation/{name}") for name in ("summary", "population", "components")
    )
    limits = "{lowest_tfr:g} to {highest_tfr:g}".format(**build.settings["stabilisation"])
    names = summary["iso3"].astype(str).map(build.names)
    points = summary.assign(x=summary["tfr"], y=summary["momentum"], label=names)
    beyond = periods.query("route == 'zero_growth' and feasibility != 'feasible'")
    beyond = beyond.groupby("iso3", observed=True).agg(
        **{
            "From": ("period_start", "min"),
            "TFR then": ("tfr", "first"),
            "Periods": ("tfr", "size"),
        }
    )
    beyond.index = beyond.index.astype(str).map(build.names).rename("Country")
    paths = periods.rename(columns={"iso3": "area", "tfr": "value"})
    return Section(
        "Stabilisation",
        [
            Text(
                "Closed populations with the base year's death rates, at replacement fertility or "
                f"with as many births as deaths. In {len(beyond)} of {len(summary)} countries, "
                f"zero growth needs a TFR outside {limits} at some time."
            ),
            Lines(
                "Population",
                _by_area(build, people, "population", "route", "year"),
                "persons",
                series="route",
            ),
            Lines("TFR needed", paths, "children per woman", x="period_start", series="route"),
            Scatter("Momentum", points, "TFR in the base year", "Final size over today's"),
            *(
                [Table("Where zero growth is infeasible", beyond.reset_index(), folded=True)]
                if len(beyond)
                else []
            ),
        ],
    )


def _long_range(build: Build) -> Section:
    people = build.read("long_range/population")
    cap = min(people["e0_cap"].unique(), key=lambda x: abs(x - CENTRAL_CAP))
    central = _by_area(build, people[people["e0_cap"] == cap], "population", "target_tfr", "year")
    central["series"] = central["target_tfr"].map("TFR {:g}".format)
    last = people[people["year"] == people["year"].max()]
    grid = _by_area(build, last, "population", "target_tfr", "e0_cap")
    timing = _by_area(
        build, build.read("long_range/timing"), "population", "final_tfr", "transition_years"
    )
    tempo, falls = (build.read(f"long_range/{name}") for name in ("tempo", "negative_momentum"))
    chosen = f"The sum of {', '.join(tempo['iso3'].unique())}, with fixed death rates."
    tempo = tempo.groupby(["run", "year"], observed=True)["population"].sum()
    falls = falls.groupby(["tfr", "delay_years"])["decline"].sum().reset_index(name="value")
    return Section(
        "The long range",
        [
            Text("What follows if fertility moves to a target and stays. These are not forecasts."),
            Lines(f"Population, with life expectancy rising to {cap:g}", central, "persons"),
            Table("Population in 2300", _across(grid, "target_tfr", "e0_cap", "Cap of {:g}")),
            Table(
                "Population in 2150 by the length of the transition",
                _across(timing, "final_tfr", "transition_years", "{} years"),
            ),
            Lines(
                "Later childbearing",
                tempo.reset_index(name="value"),
                "persons",
                series="run",
                note=chosen,
            ),
            Table(
                "Fall in a century by the wait for replacement fertility",
                _across(falls, "tfr", "delay_years", "{} years"),
                note=chosen,
            ),
        ],
    )


def _by_area(build: Build, table: pd.DataFrame, column: str, *keys: str) -> pd.DataFrame:
    """The column's sum for every area and these keys, as `value`."""
    wide = table.groupby(["iso3", *keys], observed=True)[column].sum().unstack("iso3", fill_value=0)
    inside = np.array([wide.columns.isin(members) for members in build.members.values()])
    areas = pd.Index([*build.members], name="area")
    sums = pd.DataFrame(np.einsum("kc,ac->ka", wide, inside), wide.index, areas)
    return sums.stack(future_stack=True).reset_index(name="value")


def _across(frame: pd.DataFrame, tfr: str, key: str, heading: str) -> pd.DataFrame:
    """A row for each TFR, and a column for each value of `key`."""
    wide = frame.pivot(index=[*frame.filter(["area", tfr])], columns=key, values="value")
    return wide.rename(columns=heading.format).reset_index().rename(columns={tfr: "TFR"})
