"""The tables of the `harmonise` stage, and observations as rows of one."""

from collections.abc import Sequence

import pandas as pd

from edupop.stages.harmonise.library import Library, attainment_table
from edupop.stages.harmonise.observations import Observation, age_interval

_AS_THEY_ARE = ("source", "iso3", "year", "sex", "value", "unit", "method", "file", "rows", "label")


def harmonised_tables(library: Library) -> dict[str, pd.DataFrame]:
    fitted = [x for name in library.mappings for x in library.fitted(name)]
    sources = [
        {
            "source": x.first.source,
            "iso3": x.first.iso3,
            "year": x.first.year,
            "detail": x.detail,
            "not_stated": x.not_stated,
            "kind": library.mappings[x.first.source].kind,
            "donor": x.source.donor.name,
            "synthetic": library.mappings[x.first.source].synthetic,
        }
        for x in fitted
    ]
    figures = [figure for x in fitted for figure in x.source.observations]
    return {
        "harmonised/observations": observation_frame(figures),
        "harmonised/attainment": attainment_table(fitted),
        "harmonised/sources": pd.DataFrame(sources),
    }


def observation_frame(observations: Sequence[Observation]) -> pd.DataFrame:
    columns = {name: [getattr(x, name) for x in observations] for name in _AS_THEY_ARE}
    frame = pd.DataFrame(columns).astype({"value": float})
    frame.insert(1, "figure", range(1, len(frame) + 1))
    frame.insert(5, "ages", [figure.ages for figure in observations])
    frame.insert(6, "categories", ["+".join(figure.categories) for figure in observations])
    return frame


def observations_of(frame: pd.DataFrame) -> list[Observation]:
    names = [*_AS_THEY_ARE[:4], "ages", "categories", "value", "method", "unit", *_AS_THEY_ARE[-3:]]
    return [
        Observation(source, iso3, year, sex, *age_interval(ages), tuple(levels.split("+")), *rest)
        for source, iso3, year, sex, ages, levels, *rest in zip(
            *(frame[name].tolist() for name in names), strict=True
        )
    ]
