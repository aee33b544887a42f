"""The `wpp` section of an edition's settings."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from edupop.foundations.config import AnyCase, Number, OneOrMany, Schema
from edupop.pipeline.settings import CommonKeys

AUTO = "auto"

_Layout = Literal["auto", "r_package", "r_data", "un_csv", "un_excel", "un_periods", "extract"]
Check = Literal["population", "cohort", "tfr", "e0", "death_rates", "level"]
Factor = Annotated[Number, Field(gt=1)]


class Limits(Schema):
    """The largest changes that pass unquestioned. A factor applies up and down."""

    population: Factor = 1.3  # a country's total, over five years
    past_population: Factor = 1.7  # the same, more than five years before the base year
    cohort: Factor = 2.0  # a cohort against its survivors, five years either side of the base year
    tfr: Factor = 1.4  # from one period to the next
    past_tfr: Factor = 1.8  # the same, between periods before the base year
    e0: Annotated[Number, Field(gt=0)] = 15.0  # years, from one period to the next
    death_rates: Annotated[Number, Field(gt=0)] = 5.0  # years between their e0 and the stated one
    level: Factor = 1.9  # a country's total in 2010, against WPP 2022


class Shock(Schema):
    """A real event, which may pass the limit of some checks in some years."""

    country: Annotated[str, AfterValidator(str.upper)]
    check: Annotated[tuple[Annotated[Check, AnyCase], ...], OneOrMany, Field(min_length=1)]
    years: tuple[int, int]  # the first and the last
    reason: Annotated[str, Field(pattern=r"\S")]
    up_to: Annotated[Number, Field(gt=0)] | None = None  # in place of the limit; default: none


class ShocksFile(Schema):
    shocks: Annotated[tuple[Shock, ...], OneOrMany]


class WppSettings(Schema):
    source: str
    layout: Annotated[_Layout, AnyCase] = "auto"
    limits: Limits = Limits()
    strict: bool = False  # a jump passes only as a recorded shock, whatever the evidence
    shocks: Annotated[tuple[Shock, ...], OneOrMany] = ()  # besides those in config/shocks.yaml


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    wpp: WppSettings
