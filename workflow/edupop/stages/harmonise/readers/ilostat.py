"""The preset for ILOSTAT's working-age population by sex, age and education, in thousands."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

import pandas as pd

from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.frames import mapped, read_rows, refuse
from edupop.foundations.files.text import MEGABYTE
from edupop.stages.harmonise.account import ACCOUNT
from edupop.stages.harmonise.mapping import CodedMapping, Kind
from edupop.stages.harmonise.observations import age_interval, age_label
from edupop.stages.harmonise.readers.context import Codebook, Context, in_order
from edupop.stages.harmonise.readers.long_table import (
    COUNTRY_YEAR,
    IGNORED,
    TOTAL,
    Preset,
    levels_covered,
)

ILOSTAT = Preset(
    country="ref_area",
    year="time",
    education="classif2",
    value="obs_value",
    sexes={"SEX_F": "female", "SEX_M": "male", "SEX_T": "both", "SEX_O": None},
    no_age=r"LT\d+|TOTAL|X",
    total=".*_TOTAL",
    scale=1000,
    omits_empty=True,
)
INDICATOR = "POP_XWAP_SEX_AGE_EDU_NB"
COLUMNS = ("ref_area", "source", "indicator", "sex", "classif1", "classif2", "time", "obs_value")
OPTIONAL = ("note_classif", "note_source", "best_source")
SIZE_LIMIT = 500 * MEGABYTE
AGE = r"AGE_\w+?_(?:Y(\d\d?-\d\d?|LT\d\d?)|YGE(\d\d?)|(TOTAL|X))"
NO_END = 200  # stands for the end of an open age group
ISCED = [EDUCATION[:2], *((level,) for level in EDUCATION[2:5])]  # levels 0 to 3


def _notes(kind: str, entries: str) -> dict[str, str]:
    return {f"{kind}:{code}": x for code, x in (entry.split("=") for entry in entries.split())}


# From ILOSTAT's lists of notes, note_classif and note_source. The ages that a group includes
# besides those of its code, those that it excludes, and those that it has instead:
INCLUDING = _notes(
    "C6",
    """1636=5-9 2289=10-14 3352=11-14 1061=12-14 1060=13-14 1059=14-14 1677=15-15 2355=15-17
    2840=18-19 2285=19-19 2300=20-21 1690=20-24 2340=20-29 2353=25-25 1685=25-29 1474=25-34
    2348=25-39 1501=30-34 2301=30-39 2274=30-44 2364=30-49 2305=30-54 2373=30-59 2375=30+
    1629=35-39 1633=35-44 2309=35-49 2261=35-54 2311=35-59 1502=40-44 2254=40-49 2315=40-54
    2313=40+ 1630=45-49 1634=45-54 2282=45-59 2321=45-64 2319=45+ 1503=50-54 2284=50-59 2325=50-64
    2251=50+ 1635=55-55 1631=55-59 2337=55-64 2250=55-69 2290=55+ 1637=60-60 1504=60-64 2341=60-69
    2292=60+ 2332=65-65 2294=65-66 1632=65-69 2345=65-70 2347=65-74 2343=65+""",
)
EXCLUDING = _notes(
    "C6",
    """1488=0-4 1638=0-9 2268=0-11 2362=0-15 2354=5-5 1608=10-11 2264=10-12 2326=10-13 1058=15-15
    1057=15-16 1056=15-17 2334=18-19 2368=19-19 2257=20-21 1451=20-24 2831=25-29 1670=30-34
    1687=35-39 5577=40-44 1688=50-54 1431=55+ 1454=56+ 3240=59+ 1430=60+ 4125=60-64 1453=61+
    1054=62+ 1053=63+ 1052=64+ 2330=65-65 2303=65-69 2308=65-74 2277=65-79 2351=65+ 1050=66+
    2312=67+ 2262=70+ 2316=71+ 2281=73+ 1055=74+ 2320=75+ 1042=76+ 2255=80+""",
)
INSTEAD = _notes("C6", "2104=25-44 2103=30-39 2102=40-49 2105=45-54 2101=60+")
WITH_UNKNOWN_AGES = "C6:3044"
# The ages below a survey's minimum and above its maximum, for women and then men where they differ
EXCLUDING |= _notes("T2", "85=0-15 86=0-16 87=0-17 5833=0-19")
EXCLUDING |= _notes(
    "T3",
    """2479=25+ 3101=29+ 2481=30+ 3712=61+ 90=61+ 91=62+ 6308=62+ 92=63+ 93=64+ 94=65+ 95=66+ 96=67+
    99=70+ 100=71+ 102=73+ 104=75+ 240=76+ 2849=80+ 3328=55+/60+ 3919=56+/61+ 3657=60+/63+
    4189=60+/63+ 6307=61+/64+ 2819=62+/65+ 6256=62+/65+ 3936=64+/66+""",
)
# The ISCED levels that a code of education includes besides its own. 4 stands for 4 and above.
INCLUDED_LEVELS = _notes(
    "C3",
    """988=0 5578=0 2138=0 990=1 996=2 994=3 1759=01 2139=01 1756=012 2931=012 1767=12 1765=23
    2150=234 1769=34 2147=34 2933=34 987=4 989=4 991=4 4158=4 1755=4 1757=4 1758=4 1761=4 1762=4
    2132=4 2146=4 2793=4 2935=4 3710=4""",
)
CITIES_ONLY = r"S4:(?:31|32|33|2886|3263|3275|6300)(?!\d)"


class IlostatMapping(CodedMapping):
    """The keys of the layout `ilostat`. `categories` and `ignored` hold codes of `classif2`."""

    layout: str = "ilostat"
    kind: Kind = "survey"
    source: str | None = None  # ILOSTAT's code of one survey or census, such as BA:453

    DEFAULTS: ClassVar = {
        **{f"EDU_ISCED{x}_X": ("no_education",) for x in (11, 97)},
        **{f"EDU_ISCED{x}_{n}": levels for x in (11, 97) for n, levels in enumerate(ISCED)},
        **{f"EDU_ISCED11_{n}": ("post_secondary",) for n in range(4, 9)},
        **{f"EDU_ISCED97_{n}": ("post_secondary",) for n in range(4, 7)},
        "EDU_AGGREGATE_LTB": EDUCATION[:2],
        "EDU_AGGREGATE_BAS": ("primary", "lower_secondary"),
        "EDU_AGGREGATE_INT": ("upper_secondary", "post_secondary"),  # ISCED 3 and 4
        "EDU_AGGREGATE_ADV": ("post_secondary",),
        **dict.fromkeys(("EDU_ISCED11_9", "EDU_ISCED97_UNK", "EDU_AGGREGATE_X"), EDUCATION),
    }


def read(paths: Sequence[Path], mapping: IlostatMapping, context: Context) -> pd.DataFrame:
    """Read the counts by sex and age, from the best source of each country and year."""
    rows = read_rows(paths, COLUMNS, "|".join(OPTIONAL), SIZE_LIMIT)
    rows = rows.assign(**{name: "" for name in OPTIONAL if name not in rows})
    rows = rows.assign(**{name: mapped(rows[name], str.upper) for name in COLUMNS[:-1]})
    is_region = rows["ref_area"].str.fullmatch(r"X[0-9A-Z]\d")
    is_chosen = rows["source"] == mapping.source.upper() if mapping.source else True
    if (rows := rows[(rows["indicator"] == INDICATOR) & ~is_region & is_chosen]).empty:
        of_source = f" from the source {mapping.source!r}" if mapping.source else ""
        raise EdupopError(
            f"{some(paths, 3)}: no row has a country's figure{of_source} for {INDICATOR}, the "
            "working-age population by sex, age and education. Download it with codes, not labels."
        )
    refuse(rows, rows["time"].str.match(r"\d{4}[QM]"), "time", "is no year. Use the annual file.")
    is_age = rows["classif1"].str.fullmatch(AGE)
    refuse(rows, ~is_age, "classif1", "is no code like AGE_10YRBANDS_Y15-24.")
    rows = rows.assign(
        age=mapped(rows["classif1"], _age_group),
        version=rows["source"],
        classification=mapped(rows["classif2"], lambda code: code.rpartition("_")[0]),
        series=rows["classif1"],
        label=rows["classif2"].astype(str) + " (" + rows["source"].astype(str) + ")",
        notes=rows["note_classif"].astype(str) + "_" + rows["note_source"].astype(str),
    )
    figures = ILOSTAT.figures(rows, mapping, context, Codebook.of(mapping, context))
    # A suppressed figure may also have no row, so only the total shows whether a group is whole.
    figures = _as_noted(figures[figures["value"].notna()])
    return ILOSTAT.observations(figures, context, lambda groups: _best_source(_finest(groups)))


def _age_group(code: str) -> str:
    closed, first, other = re.findall(AGE, code)[0]
    return closed or other or f"{first}+"


def _as_noted(figures: pd.DataFrame) -> pd.DataFrame:
    """Return the figures with the ages and levels that their notes give them."""
    notes = figures["notes"].astype(str).str.upper()
    for name in figures["version"][notes.str.contains(CITIES_ONLY)].unique():
        ACCOUNT.warning(f"ILOSTAT notes that the source {name} covers towns or cities only.")
    # A note on the ages holds for the whole group, even if only one of its rows bears it.
    group = figures.groupby(["table", "series", "sex"]).ngroup()
    noted = pd.DataFrame({"group": group, "notes": notes})[notes.str.contains("C6:|T[23]:")]
    of_group = group.map(noted.drop_duplicates().groupby("group")["notes"].agg("_".join))
    sex, ages, categories = (figures[name].astype(str) for name in ("sex", "ages", "categories"))
    keys = sex + " " + ages + " " + of_group.astype(str).fillna("")
    return figures.assign(
        ages=mapped(keys, lambda key: _noted_ages(*key.split(" ", 2))),
        categories=mapped(categories + " " + notes, _noted_levels),
    )


def _single_ages(label: str) -> set[int]:
    first, end = age_interval(label)
    return set(range(first, end or NO_END))


def _noted_ages(sex: str, label: str, notes: str) -> str:
    """Return a group's ages after its notes, or "" if they are not one interval of adults."""
    if not label:
        return ""
    ages, codes = _single_ages(label), sorted(set(re.findall(r"(?:C6|T[23]):\d+", notes)))
    for code in codes:
        if code in INSTEAD:
            ages = _single_ages(INSTEAD[code])
        elif code in INCLUDING:
            ages |= _single_ages(INCLUDING[code])
        elif code in EXCLUDING:
            ages -= _single_ages(EXCLUDING[code].split("/")[0 if sex == "female" else -1])
        elif code.startswith("C6") and code != WITH_UNKNOWN_AGES:
            ACCOUNT.warning(f"Left out {sex} {label}: its note on ages, {code}, is not known.")
            return ""
    if ages and min(ages) >= AGES[ADULTS][0] and len(ages) == max(ages) + 1 - min(ages):
        noted = age_label(min(ages), max(ages) + 1 if max(ages) + 1 < NO_END else None)
    else:
        noted = ""
    if codes and noted != label:
        fate = f"is read as {noted}" if noted else "is no group of adults, and is left out"
        ACCOUNT.info(f"By the note {some(codes)}, {sex} {label} {fate}.")
    return noted


def _noted_levels(key: str) -> str:
    """Return the levels of a figure, given its `categories`, a space and its notes."""
    categories, _, notes = key.partition(" ")
    if categories in (TOTAL, IGNORED):
        return categories
    numbers = "".join(INCLUDED_LEVELS.get(code, "") for code in re.findall(r"C3:\d+", notes))
    included = [level for n in numbers for level in (*ISCED, EDUCATION[5:])[int(n)]]
    return "+".join(in_order([*categories.split("+"), *included]))


def _finest(figures: pd.DataFrame) -> pd.DataFrame:
    """Count each person of a source once: by the narrowest ages, and then by the finest levels.

    The file repeats each person under several classifications of age and of education.
    """
    figures = figures[~figures["misses"]]
    is_stated = levels_covered(figures["categories"]).any(axis=1) & (figures["value"] > 0)
    figures = figures[figures["group"].isin(figures["group"][is_stated])].assign(
        start=mapped(figures["ages"], lambda ages: age_interval(ages)[0]),
        width=mapped(figures["ages"], lambda ages: len(_single_ages(ages))),
        coarseness=-figures.groupby("group")["code"].transform("size"),
    )
    order = ["width", "coarseness", "start", "classification", "series"]
    groups = figures.drop_duplicates("group").sort_values(order)
    taken: dict[tuple[object, ...], set[int]] = defaultdict(set)
    chosen = []
    for x in groups.sort_values("sex", key=lambda sex: sex == "both", kind="stable").itertuples():
        source, ages = (x.iso3, x.year, x.version), range(int(x.start), int(x.start + x.width))
        is_spare = x.sex == "both" and taken[*source, "female"] and taken[*source, "male"]
        if not is_spare and taken[*source, x.sex].isdisjoint(ages):
            taken[*source, x.sex].update(ages)
            chosen.append(x.group)
    return figures[figures["group"].isin(chosen)].sort_values(["sex", "start"])


def _best_source(figures: pd.DataFrame) -> pd.DataFrame:
    """Keep, for each country and year, the source that ILOSTAT marks best, or the most detailed."""
    keys = [*COUNTRY_YEAR, "version"]
    marked = figures.assign(is_best=figures["best_source"].astype(str).str.match("(?i)1|true|yes"))
    sources = marked.groupby(keys)["is_best"].agg(["any", "size"]).reset_index()
    best = sources.sort_values(["any", "size"], ascending=False).drop_duplicates(COUNTRY_YEAR)
    return figures[figures.set_index(keys).index.isin(best.set_index(keys).index)]
