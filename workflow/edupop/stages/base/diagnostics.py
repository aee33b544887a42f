"""The tables by which a base year is judged.

Curves, readings, weights and coverage show how the pooled estimate came about. Disagreement and
profiles are the report's checks of sources and of countries against each other (2.4).
"""

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.cohorts import FINAL
from edupop.foundations.demography.probit import from_probit
from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES, STEP, Flags, Floats
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import to_frame
from edupop.stages.base.curve import final_probits, score, uncrossed
from edupop.stages.base.pooling import BaseEstimate, Pool, Posterior
from edupop.stages.base.population import adults_of, positions
from edupop.stages.base.readings import END_AGE, completed_by, middle_age
from edupop.stages.base.tables import NEIGHBOURS
from edupop.stages.harmonise.fit import Attainment
from edupop.stages.harmonise.mapping import OBSERVED_KINDS
from edupop.stages.harmonise.observations import SURVEY, age_label

LOW = slice(0, EDUCATION.index("primary") + 1)  # ISCED 1 and lower
FROM_25 = slice(AGES[ADULTS].index(25), None)
# The root of the 99th percentile of chi-squared, with the five degrees of freedom of six shares.
OUTLIER_DISTANCE = 3.884
LEAST_WEIGHT = 0.001  # of a source and year that is listed for a cell
_Z_80 = 1.2816  # half the width of an 80% interval, in standard errors
_TEXT = {"iso3": str, "source": str}


def cohort_table(
    shares: Floats, fit: BaseEstimate, shift: Floats, catalog: Catalog
) -> pd.DataFrame:
    """Return base/cohorts: the base's `shares` as they are when a cohort's schooling has ended.

    The fitted curve is moved by the base's departure from the fit. A cohort under 30 shows its own
    departure only as far as it has had time to reach the level, and takes the rest from the next
    older cohort. `shift` holds the probits by which the shares were moved to pass through Table 7.
    """
    variance = np.diagonal(fit.covariance, axis1=-2, axis2=-1)
    now = score(at_least(shares))
    departure = now - fit.predicted
    done = np.minimum(from_probit(fit.predicted) / from_probit(fit.final), 1)
    for age in reversed(range(FINAL)):
        own, older = departure[:, :, age], departure[:, :, age + 1]
        departure[:, :, age] = older + done[:, :, age] * (own - older)
    final = fit.final + departure
    final[:, :, :FINAL] = np.maximum(final, now)[:, :, :FINAL]  # nobody loses a level
    final = uncrossed(final, variance)
    return to_frame(
        catalog["base/cohorts"].axes,
        born=catalog.base_year - STEP / 2 - np.array(AGES[ADULTS])[:, None],
        at_least=from_probit(final),
        lower=from_probit(final - _Z_80 * np.sqrt(variance)),
        upper=from_probit(final + _Z_80 * np.sqrt(variance)),
        table7_shift=shift,
    )


def reading_table(pool: Pool, posteriors: list[Posterior]) -> pd.DataFrame:
    """Return base/readings: each reading as the source gives it, and on the scale of the curve.

    A reconstruction repeats its cohorts in every year, so only its nearest year is listed. A
    reading of people too young to have a level says nothing of their final share, and is left out.
    """
    keys, parts, base_year = pool.readings.keys, pool.parts, pool.catalog.base_year
    adjusted = pool.evidence.probits.copy()
    for country, rows in enumerate(pool.rows):
        own, curve = parts.of(rows), posteriors[country].curve
        final = own.sum(from_probit(final_probits(curve)[own.sex, own.cohort]))
        adjusted[rows] += score(final) - pool.predict(country, curve, own)[0]
    distance = (keys["year"] - base_year).abs()
    nearest = distance == distance.groupby([keys["iso3"], keys["source"]]).transform("min")
    listed = (nearest | (keys["kind"] != "reconstruction")).to_numpy()
    old_enough = completed_by(middle_age(keys), pool.timing) > 0
    row, threshold = np.nonzero(pool.readings.usable & old_enough & listed[:, None])
    born = base_year - STEP / 2 - STEP * np.bincount(parts.reading, parts.weight * parts.cohort)
    table = keys[[*SURVEY, "sex"]].assign(ages=_ages(keys), born=born)
    in_use = {name: keys[name].cat.remove_unused_categories() for name in ("iso3", "source", "sex")}
    table = table.assign(**in_use).iloc[row]
    return table.reset_index(drop=True).assign(
        education=pd.Categorical.from_codes(threshold, pd.Index(EDUCATION[1:])),
        at_least=pool.readings.above[row, threshold].clip(max=1),
        straddling=pool.readings.straddling[row, threshold].clip(max=1),
        adjusted=from_probit(adjusted[row, threshold]),
    )


def weight_table(pool: Pool, fit: BaseEstimate, pooled: Flags) -> pd.DataFrame:
    """Return base/weights. Where a country is not `pooled`, its one source has all the weight.

    The neighbours have what the country's own sources leave. A small negative weight, which a
    source can get where it only tells the bias of another, counts as none.
    """
    catalog, surveys = pool.catalog, pool.readings.keys[SURVEY].drop_duplicates()
    own = surveys.astype(_TEXT).groupby("iso3").indices
    lenders = pd.DataFrame({"iso3": catalog.geography.iso3, "source": NEIGHBOURS})
    places, values = [], []
    for country, iso3 in enumerate(catalog.geography.iso3):
        weights = fit.weights[country] if pooled[country] else np.ones_like(fit.weights[country])
        weights = np.dstack([weights, 1 - weights.sum(axis=-1)])
        weights[weights < LEAST_WEIGHT] = 0
        sex, age, survey = np.nonzero(weights)
        places.append(np.c_[np.r_[own.get(iso3, []), len(surveys) + country][survey], sex, age])
        values.append((weights / weights.sum(axis=-1, keepdims=True))[sex, age, survey])
    survey, sex, age = np.concatenate(places).astype(int).T
    table = pd.concat([surveys, lenders.assign(year=catalog.base_year)])
    table = table.astype(dict.fromkeys(["iso3", "source"], "category")).iloc[survey]
    return table.reset_index(drop=True).assign(
        sex=pd.Categorical.from_codes(sex, pd.Index(SEXES)),
        age=np.array(AGES[ADULTS])[age],
        weight=np.concatenate(values),
    )


def coverage_table(pool: Pool, weights: pd.DataFrame, base: pd.DataFrame) -> pd.DataFrame:
    """Return base/coverage: each country's sources in use, and their weight among its adults."""
    cell = ["iso3", "sex", "age"]
    adults = base[base["age"] >= AGES[ADULTS][0]].groupby(cell)["population"].sum()
    part = adults / adults.groupby("iso3").transform("sum")
    rows = weights.join(part, on=cell).eval("weight = weight * population")
    total = rows.groupby(SURVEY)["weight"].sum().clip(upper=1).reset_index()

    grouped = pool.readings.keys.groupby(SURVEY)
    own = grouped.agg({"kind": "first", "age_from": "min", "age_to": "max", "sex": "first"})
    has_ages = grouped["age_from"].nunique() > 1
    own = pd.DataFrame(
        {
            "kind": own["kind"].astype(str),
            "sexes": own["sex"].astype(str).where(grouped["sex"].nunique() == 1, "each"),
            "ages": _ages(own).astype(str),
            "observed_by_age": has_ages & own["kind"].isin(OBSERVED_KINDS),
        }
    )
    table = own.reset_index().astype(_TEXT).merge(total.astype(_TEXT), "outer", SURVEY)
    lent = {"kind": "model", "sexes": "each", "ages": "15+", "observed_by_age": False}
    return table.fillna(lent | {"weight": 0.0}).astype({"observed_by_age": bool})


def _ages(keys: pd.DataFrame) -> "pd.Categorical[str]":
    """Return the label of each row's ages, such as 15-19 or 80+."""
    spans = keys.groupby(["age_from", "age_to"])
    labels = [age_label(first, end if end < END_AGE else None) for first, end in spans.size().index]
    return pd.Categorical(labels)[spans.ngroup().to_numpy()]


def dissimilarity(one: Floats, other: Floats) -> Floats:
    """Return the index of dissimilarity: the share who must change level for the two to agree."""
    return np.abs(one - other).sum(axis=-1) / 2


def disagreement(aligned: Attainment, base: pd.DataFrame, catalog: Catalog) -> pd.DataFrame:
    """Return base/disagreement: each pair of a country's sources, compared in the base year."""
    country = positions(aligned.surveys, catalog)
    people = aligned.shares * adults_of(base, catalog).sum(axis=-1, keepdims=True)[country]
    from_15, from_25 = (shares_of(x.sum(axis=(1, 2))) for x in (people, people[:, :, FROM_25]))
    each = aligned.surveys[["iso3", "source"]].reset_index()
    both = each.merge(each, on="iso3", suffixes=("", "_other")).query("source < source_other")
    one, other = both["index"].to_numpy(), both["index_other"].to_numpy()
    table = both[["iso3", "source"]].assign(
        other_source=both["source_other"],
        dissimilarity=dissimilarity(from_15[one], from_15[other]),
        low_education=from_25[one, LOW].sum(axis=-1).clip(max=1),
        other_low_education=from_25[other, LOW].sum(axis=-1).clip(max=1),
        high_education=from_25[one, -1],
        other_high_education=from_25[other, -1],
    )
    return table.sort_values(["iso3", "source", "other_source"], ignore_index=True)


def profiles(base: pd.DataFrame, catalog: Catalog) -> pd.DataFrame:
    """Return base/profiles: each country's shares at 25+, and their principal components."""
    shares = shares_of(adults_of(base, catalog)[:, :, FROM_25].sum(axis=(1, 2)))
    imputed = np.isin(catalog.geography.iso3, base.loc[base["source"] == NEIGHBOURS, "iso3"])
    centred = shares - shares[~imputed].mean(axis=0)
    _, sizes, axes = np.linalg.svd(centred[~imputed])
    kept = min(len(sizes), len(EDUCATION) - 1)  # shares sum to one, so the sixth is empty
    axes *= np.where(axes @ np.arange(len(EDUCATION)) < 0, -1, 1)[:, None]  # more schooling is up
    scores = centred @ axes.T
    spread = np.maximum(sizes[:kept] / np.sqrt((~imputed).sum()), 1e-9)
    distance = np.linalg.norm(scores[:, :kept] / spread, axis=1)
    return to_frame(
        catalog.by_country(),
        low_education=shares[:, LOW].sum(axis=-1).clip(max=1),
        high_education=shares[:, -1],
        component_1=scores[:, 0],
        component_2=scores[:, 1],
        distance=distance,
        outlier=distance > OUTLIER_DISTANCE,
    )
