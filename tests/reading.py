"""What the tests of the education readers share. Every figure that they write is synthetic."""

from collections import Counter
from functools import cache
from types import SimpleNamespace

from edupop.foundations.area_names import load_country_names
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_geography
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.schooling import SchoolSystems


@cache
def countries():
    return load_country_names(PROJECT, load_geography(PROJECT))


def context(**changes):
    return Context("test", "test.yaml", countries(), **changes)


def schools(primary, lower_secondary, upper_secondary):
    """One school system for every country and year."""
    years = {"primary": primary, "lower_secondary": lower_secondary, "entry_age": 6}
    years["upper_secondary"] = upper_secondary
    known = set(countries().names.values())
    return SchoolSystems({(name, x): {2000: n} for name, n in years.items() for x in known})


def saved(path, *lines):
    path.write_text("\n".join(lines) + "\n")
    return path


def figures(observations):
    """The rows of a frame of observations, with `age_from`, `age_to` and a tuple of `levels`."""
    return [
        SimpleNamespace(
            **row,
            **dict(zip(("age_from", "age_to"), age_interval(row["ages"]), strict=True)),
            levels=tuple(row["categories"].split("+")),
        )
        for row in observations.to_dict("records")
    ]


def by_level(observations, **where):
    """The values added up by their levels, joined with '|'. Zeros are left out."""
    for key in where.keys() & set(observations):
        observations = observations[observations[key] == where[key]]
    totals = Counter()
    for x in figures(observations):
        if x.value and all(getattr(x, key) == value for key, value in where.items()):
            totals["not stated" if len(x.levels) == 6 else "|".join(x.levels)] += x.value
    return dict(totals)


def mirrored(mirror, pattern):
    found = sorted(mirror.rglob(pattern))
    assert found, pattern
    return found
