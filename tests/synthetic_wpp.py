"""A synthetic WPP revision, in each layout. Its figures are invented, for tests only."""

import csv
import gzip
from dataclasses import dataclass
from functools import cache

import numpy as np
import openpyxl
import pandas as pd
import rdata

from building import CATALOG
from edupop.editions.load import load_edition
from edupop.foundations.config import Layer
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Geography, load_areas
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.source_files import Registry, locate
from edupop.stages.wpp.job import read_revision
from edupop.stages.wpp.plan import revision_files

BASE_YEAR = 2025
YEARS = range(2000, 2101, 5)
PERIODS = [f"{year}-{year + 5}" for year in YEARS[:-1]]
GROUPS = [*(f"{age}-{age + 4}" for age in AGES[:-1]), "100+"]
PERCENT = np.array([10.0, 25, 28, 20, 11, 5, 1])
FEW = Geography(tuple(c for c in CATALOG.geography.countries if c.iso3 in ("DEU", "KEN", "SDN")))
FEW_AREAS = (276, 404, 728, 729)


@dataclass(frozen=True)
class Synthetic:
    codes: tuple
    thousands: np.ndarray  # [area, year, sex, age]
    mx: np.ndarray  # [area, period, sex, age]
    tfr: np.ndarray  # [area, period]
    migrants: np.ndarray  # [area, period, sex, age at the end], thousands


@cache
def synthetic(codes=FEW_AREAS):
    """Areas of about their real size in 2010, projected with young migrants."""
    real = pd.read_csv(PROJECT / "raw/bundled/wpp2022_population_thousands.csv")
    real = real.query("year == 2010").set_index("m49").loc[:, "0":].sum(axis=1)
    size = real.reindex(codes).to_numpy()
    rng, age, time = np.random.default_rng(5), np.array(LIFE_TABLE_AGES) + 0.5, np.arange(20)
    curve = 0.05 * np.exp(-1.5 * age) + 1e-3 + 2e-5 * np.exp(0.1 * age)
    level = rng.uniform(0.8, 1.2, (len(codes), 1, 1)) * 0.97 ** time[:, None] * [0.8, 1.0]
    mx = level[..., None] * curve
    tfr = 1.8 + rng.uniform(0.1, 1, (len(codes), 1)) * 0.9**time
    survival = life_table(mx).survival_ratio
    start = np.cumprod(survival[:, 0, :, :-1], axis=-1)
    people = [start * (size / start.sum(axis=(1, 2)))[:, None, None]]
    migrants = np.zeros((len(codes), 20, 2, 21))
    rate = rng.uniform(-1e-3, 1e-3, len(codes))
    migrants[..., 4:8] = (size * (rate - np.average(rate, weights=size)))[:, None, None, None]
    for period in time:
        alive = people[-1] * survival[:, period, :, 1:]
        end = np.roll(alive, 1, axis=-1) + migrants[:, period]
        end[..., -1] += alive[..., -1]
        women = (people[-1] + end)[:, 0, 3:10] / 2
        births = tfr[:, period] * (women @ PERCENT) / 100
        end[..., 0] = births[:, None] * np.array([1, 1.05]) / 2.05 * survival[:, period, :, 0]
        people.append(end)
    return Synthetic(codes, np.stack(people, axis=1), mx, tfr, migrants)


def all_areas():
    """As in WPP 2019, which has Curaçao and the two Sudans."""
    return (*(c.m49 for c in CATALOG.geography.countries if c.m49 not in (530, 736)), 531, 728, 729)


def long(codes, values, name, **keys):
    index = pd.MultiIndex.from_product([codes, *keys.values()], names=["country_code", *keys])
    return pd.Series(np.ravel(values), index, name=name)


def write_r_package(folder, made=None, by_age=False):
    made, split = made or synthetic(), YEARS.index(BASE_YEAR)
    folder.mkdir(parents=True, exist_ok=True)

    def write(name, values, times, **age):
        table = long(made.codes, values, name, time=times, **age).unstack("time", sort=False)
        table.to_csv(folder / f"{name}.txt", sep="\t", float_format="%.9g")

    def in_two(first, second, values, times, cut, **age):
        write(first, values[:, :cut], times[:cut], **age)
        write(second, values[:, cut:], times[cut:], **age)

    e0 = life_table(made.mx).ex[..., 0]
    for sex, x in enumerate("FM"):
        people = made.thousands[:, :, sex]
        in_two(f"pop{x}", f"pop{x}projMed", people, YEARS, split + 1, age=GROUPS)
        in_two(f"e0{x}", f"e0{x}proj", e0[:, :, sex], PERIODS, split)
        write(f"mx{x}", made.mx[:, :, sex], PERIODS, age=LIFE_TABLE_AGES)
        if by_age:
            write(f"migration{x}", made.migrants[:, :, sex], PERIODS, age=GROUPS)
    in_two("tfr", "tfrprojMed", made.tfr, PERIODS, split)
    write("percentASFR", made.tfr[..., None] * 0 + PERCENT, PERIODS, age=GROUPS[3:10])
    write("sexRatio", made.tfr * 0 + 1.05, PERIODS)
    write("migration", made.migrants.sum(axis=(2, 3)), PERIODS)
    return folder


def write_r_data(folder):
    made, split = synthetic(), YEARS.index(BASE_YEAR)
    folder.mkdir(parents=True, exist_ok=True)

    def write(name, column, values, part=slice(None), time=("period", PERIODS), **age):
        keys = {time[0]: list(time[1][part]), **age}
        columns = {column: values[:, part]}
        if "{}" in column:
            columns = {column.format(x): values[:, part, sex] for sex, x in enumerate("FM")}
        frame = pd.concat([long(made.codes, v, x, **keys) for x, v in columns.items()], axis=1)
        frame = frame.reset_index()
        text = frame.select_dtypes(exclude="number")
        rdata.write_rda(
            folder / f"{name}.rda", {name: frame.astype(dict.fromkeys(text, "category"))}
        )

    for name, part in (("pop", slice(split + 1)), ("popproj", slice(split + 1, None))):
        write(f"{name}Age5dt", "pop{}", made.thousands, part, ("year", YEARS), age=GROUPS)
    for suffix, part in (("5dt", slice(split)), ("proj5dt", slice(split, None))):
        write(f"e0{suffix}", "e0{}", life_table(made.mx).ex[..., 0], part)
        write(f"tfr{suffix}", "tfr", made.tfr, part)
    write("mx5dt", "mx{}", made.mx, age=[*map(str, LIFE_TABLE_AGES[:-1]), "100+"])
    write("percentASFR5dt", "pasfr", made.tfr[..., None] * 0 + PERCENT, age=GROUPS[3:10])
    write("sexRatio5dt", "srb", made.tfr * 0 + 1.05)
    return folder


def annual(values, first_time):
    """[area, year from 2000, ...], by straight lines between times five years apart."""
    position = np.clip((np.arange(2000, 2101) - first_time) / 5, 0, values.shape[1] - 1)
    return np.apply_along_axis(lambda x: np.interp(position, np.arange(len(x)), x), 1, values)


def annual_series(january=False):
    """Calendar years. A period's rate stands at its middle, the turn of 2002 and 2003."""
    made = synthetic()
    asfr = np.pad(200 * made.tfr[..., None] * PERCENT / 100, ((0, 0), (0, 0), (1, 1)))
    asfr[..., :2] = asfr[..., 1:2] * [0.1, 0.9]  # some of the teenagers' births come before 15
    return (
        annual(made.thousands, 2000.5 if january else 2000),
        annual(made.mx, 2002.5),
        annual(asfr, 2002.5),
        annual(made.migrants.sum(axis=(2, 3)) / 5, 2002.5),
    )


def write_un_csv(folder, january=False):
    people, mx, asfr, migrants = annual_series(january)
    folder.mkdir(parents=True, exist_ok=True)

    def table(columns, **keys):
        parts = [long(FEW_AREAS, v, x, Time=range(2000, 2101), **keys) for x, v in columns.items()]
        frame = pd.concat(parts, axis=1).reset_index().rename(columns={"country_code": "LocID"})
        world = frame[frame["LocID"] == 276].assign(LocID=900)
        return pd.concat([world, frame]).assign(Location="Synthetic, Republic of", Variant="Medium")

    def write(name, frame):
        text = frame.to_csv(index=False, float_format="%.9g").encode("utf-8-sig")
        data = gzip.compress(text, 1) if name.endswith(".gz") else text
        (folder / f"WPP2026_{name}").write_bytes(data)

    by_sex = table({"PopMale": people[:, :, 1], "PopFemale": people[:, :, 0]}, AgeGrpStart=AGES)
    write(f"Population{'1January' * january}ByAge5GroupSex_Medium.csv.gz", by_sex)
    sexes = ["Female", "Male", "Total"]
    life = table({"mx": mx[:, :, [0, 1, 1]]}, Sex=sexes, AgeGrpStart=LIFE_TABLE_AGES)
    write("Life_Table_Abridged_Medium_1950-2025.csv.gz", life.query("Time <= 2025"))
    write("Life_Table_Abridged_Medium_2026-2100.csv.gz", life.query("Time > 2025"))
    births = table({"ASFR": asfr}, AgeGrpStart=AGES[2:11])
    write("Fertility_by_Age5.csv.gz", pd.concat([births, births.assign(Variant="High", ASFR=500)]))
    totals = table({"SRB": migrants * 0 + 105, "NetMigrations": migrants})
    last = totals.query("Time == 2100").assign(Time=2101, SRB=np.nan)
    write("Demographic_Indicators_Medium.csv", pd.concat([totals, last]))
    return folder


def write_un_excel(folder, suffix=".xlsx"):
    """Workbooks, or their sheets saved as CSV."""
    people, mx, asfr, migrants = annual_series()
    folder.mkdir(parents=True, exist_ok=True)
    keys = ["Index", "Variant", "Region, subregion, country or area *", "Location code", "Year"]

    def write(name, columns, rows_of):
        book = openpyxl.Workbook(write_only=True)
        for variant, years in (("Estimates", range(26)), ("Medium", range(26, 101))):
            rows = [[None, "Synthetic figures, estimates and medium variant"], *[[]] * 15]
            rows += [
                [*keys, *columns],
                [1, variant, "Regions", 1802, None, *["..."] * len(columns)],
            ]
            rows += [
                [2, variant, "Synthetic, Republic of", code, 2000 + year, *values]
                for area, code in enumerate(FEW_AREAS)
                for year in years
                for values in rows_of(area, year)
            ]
            if suffix == ".csv":
                with (folder / f"WPP2026_{name}_{variant}.csv").open("w", newline="") as stream:
                    csv.writer(stream).writerows(rows)
                continue
            sheet = book.create_sheet(variant.replace("Medium", "Medium variant"))
            for row in rows:
                sheet.append(row)
        if suffix == ".xlsx":
            book.create_sheet("NOTES").append(["Invented"])
            book.save(folder / f"WPP2026_{name}.xlsx")

    for sex, code in enumerate(("3_{}_FEMALE", "2_{}_MALE")):
        write(f"POP_F02_{code.format('POPULATION')}", GROUPS, lambda a, y, s=sex: [people[a, y, s]])
        write(
            f"MORT_F07_{code.format('ABRIDGED_LIFE_TABLE')}",
            ["Age (x)", "Central death rate m(x,n)"],
            lambda a, y, s=sex: zip(LIFE_TABLE_AGES, mx[a, y, s], strict=True),
        )
    write("FERT_F02_FERTILITY_RATES", GROUPS[2:11], lambda a, y: [asfr[a, y]])
    write(
        "GEN_F01_DEMOGRAPHIC_INDICATORS_COMPACT",
        ["Sex Ratio at Birth (males per 100 female births)", "Net Number of Migrants (thousands)"],
        lambda a, y: [[105, migrants[a, y]]],
    )
    return folder


def read_edition(workdir, edition="wpp2026", geography=FEW, warnings=None, **changes):
    """The tables of the `wpp` stage, as a build makes them, and their catalog."""
    _, settings = load_edition(workdir, [Layer("the test", {"edition": edition, **changes})])
    registry, areas = Registry(workdir, settings.checksums), load_areas(workdir, CATALOG.geography)
    others = {c.m49: c.name for c in CATALOG.geography.countries if c not in geography.countries}

    def areas_of(name):
        own = areas[keys[name]]
        parts = {code: x for code, x in own.part_of.items() if x in geography.iso3}
        left_out = own.left_out | others | dict.fromkeys(own.part_of.keys() - parts.keys(), "")
        like = {x: tuple(code for code in codes if code in parts) for x, codes in own.like.items()}
        return own.model_copy(update={"part_of": parts, "left_out": left_out, "like": like})

    keys = {name: source for source, name in revision_files(workdir, settings, registry)[0]}
    files = {name: locate(workdir, registry.file(source, name)) for name, source in keys.items()}
    catalog = Catalog(geography, settings.base_year, models=settings.models.chosen())
    warn = ([] if warnings is None else warnings).append
    said = (lambda line: None), warn, warn
    return read_revision(files, areas_of, settings.wpp, catalog, *said), catalog


def edit(path, area, column, change):
    """Change a column of an R package's text file, for one area."""
    table = pd.read_csv(path, sep="\t")
    rows = table["country_code"] == area
    table.loc[rows, column] = change(table.loc[rows, column])
    table.to_csv(path, sep="\t", index=False)
