"""What the labels of a national table mean: sexes, ages and levels of education.

Common words for the sexes, for totals and for ages need no mapping. The lists of those words are
model-labelled: a language model made them. `Vocabulary` adds the labels of one mapping.
"""

# ruff: noqa: RUF001
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.grid import fold, matches
from edupop.foundations.files.numbers import unmarked
from edupop.stages.harmonise.account import ACCOUNT
from edupop.stages.harmonise.mapping import TableKeys

Interval = tuple[int, int | None]  # the first age, and the first age after it unless it is open
EVERY_AGE: Interval = (0, None)
OLDEST = 130
# As in 65-999 and 65-100+
_NO_END = re.compile(r"(?<=\d)( ?[-~] ?| \w{1,3} | )((1[2-9]\d|[2-9]\d\d|9999)\b|\d+ ?\+)")
_BRACKETS = re.compile(r"([\[(\]])(\d+)[,;] ?(\d+|inf|\+)([\])\[])")  # as R and pandas cut ages

_TOKEN = re.compile(r"\d+|>=|[^\W\d]+|[^\s,:()\[\]/~\u301c.-]")
_DATE = re.compile(
    r"\d{1,4}[-/.] ?\d{1,2}[-/.] ?\d{1,4}.*|[34]\d{4}"
    r"|(\d{1,2}[-/. ]+)?(jan|ene|feb|fev|ma[ryi]|apr|abr|avr|ju[nli]|aug|ago|se[pt]|o[cku]t|nov"
    r"|de[cz]|dic)[a-z]*\.?([-/. ]+\d{1,4})?"
)

SEX, AGE, EDUCATION = DIMENSIONS = ("sex", "age", "education")

# A sex is female, male or both, an age is an interval, and an education is the mapping's own label.
Meaning = Any
IGNORED = "<ignored>"
UNKNOWN_AGE = "<unknown>"
ALL_LEVELS = "<total>"
TOTALS: dict[str, Meaning] = {SEX: "both", AGE: EVERY_AGE, EDUCATION: ALL_LEVELS}

_FOOTNOTE = re.compile(r" ?(/\d|(?<= )\d[/)]|[(\[][\da-z][)\]]|[*†‡¹²³⁴⁵⁶⁷⁸⁹]{1,3}⁾?)$")
_REMEDY = {
    SEX: "Add it to 'sexes' as female, male, both or ignored.",
    AGE: "Add it to 'ages' as an interval such as 15-19 or 80+, or as ignored.",
    EDUCATION: "Add it to 'categories', 'total' or 'ignored'.",
}


@lru_cache(maxsize=65_536)
def _unaccented(text: str) -> str:
    """Return a folded label without its accents, which tables often drop."""
    letters = unicodedata.normalize("NFKD", fold(text))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _words(text: str) -> frozenset[str]:
    return frozenset(_unaccented(word) for word in text.split())


_FEMALE = _words(
    """f w female females women woman femme femmes féminin mujer mujeres femenino mulher mulheres
    feminino femmine donne femminile frau frauen weiblich vrouwen kvinnor kvinner kvinder naiset
    žena ženy žene ženske kobiety nő nők femei moterys sievietes naised kadın perempuan wanita nữ
    женщины женский жінки жени γυναίκες θήλεις إناث أنثى زن หญิง 女 女性 여 여자"""
)
_MALE = _words(
    """m male males men man homme hommes masculin hombre hombres varón varones masculino homem
    homens maschi uomini maschile mann männer männlich mannen män menn mænd miehet muž muži
    muškarci moški mężczyźni férfi férfiak bărbați vyrai vīrieši mehed erkek laki-laki lelaki nam
    мужчины мужской чоловіки мъже άνδρες άρρενες ذكور ذكر مرد ชาย 男 男性 남 남자"""
)
_BOTH = _words(
    """both both_sexes both_sex persons person people mf ambos_sexos ambos_los_sexos ambos_os_sexos
    les_deux_sexes deux_sexes beide_geschlechter оба_пола 男女計"""
)
_TOTAL = _words(
    """t tot total totals all grand_total totale totaal totalt ensemble todos todas insgesamt gesamt
    zusammen i_alt yhteensä spolu celkom celkem ukupno skupaj ogółem razem összesen kokku kopā
    iš_viso toplam jumlah tổng_số всего итого всього общо σύνολο المجموع جملة รวม 総数 計 合計 合计
    总计 总_计 合_计 小计 계 합계"""
)
_ALL_AGES = _words(
    "all_ages all_age_groups tous_âges tous_les_âges todas_las_edades todas_as_idades"
)
_AGE_NOT_STATED = _words(
    """age_not_stated not_stated unknown age_unknown unknown_age unk not_specified unspecified
    not_reported not_known ns non_déclaré nd inconnu no_especificado no_especificada ignorado
    ignorada idade_ignorada sem_declaração unbekannt ohne_angabe nezistené nezistený nezjištěno
    nieustalony bilinmeyen возраст_не_указан 不詳 年齢不詳"""
)

# Within an age label. Any other word makes the label unknown, since it may change the meaning.
_AGE_FILLERS = _words(
    """age aged ages all total population persons group y yr yrs year years old of from to and or
    than a an ans et ou de à año años anos ano edad y o e anni anno da di jahr jahre jahren j von
    bis und oder als jaar tot t m en år och og eller rok roky rokov let lat lata i év éves ani și
    yaş ve tahun tuổi год года лет и от до років ετών και سنة ปี 歳 才 岁 歲 세"""
)
_AND_OVER = _words(
    """+ ≥ >= ∞ ω inf max ge gt plus over ov ovr older above more up mais más piu oltre mehr über
    älter ouder äldre
    eldre derover viac více więcej več više peste üzeri старше более άνω فأكثر 以上 歳以上 岁及以上
    岁以上 歲以上 이상 세이상"""
)
_EXCEEDING = _words("> gt over above more older más mais plus oltre über ouder старше более")
_UNDER = _words(
    "< lt under below less younger moins menos menor menores meno unter onder jonger моложе 歳未満"
)


class _Over(tuple[int, None]):
    """The ages 'over 17', which start at 17 or at 18 as the table's other groups require."""


@lru_cache(maxsize=4096)
def parse_age(label: str) -> Interval | None:
    """Return the interval of a label such as '15-19', '80 anos ou mais' or 'under 15', or None."""
    text = _unaccented(label)
    if match := _BRACKETS.fullmatch(text):
        first = int(match[2]) + (match[1] != "[")
        text = f"{first}-{int(match[3]) - (match[4] != ']')}" if match[3].isdigit() else f"{first}+"
    text = _NO_END.sub("+", text)
    if text in _ALL_AGES:
        return EVERY_AGE
    if len(text) > 80 or re.search(r"\d[.,/]\d|^-", text):
        return None
    tokens = _TOKEN.findall(text)
    ages = [int(token) for token in tokens if token.isdecimal()]
    others = {token for token in tokens if not token.isdecimal()} - _AGE_FILLERS
    if not 1 <= len(ages) <= 2 or max(ages) > OLDEST:
        return None
    if not others:
        return _closed(ages, text, tokens)
    if others <= _UNDER:
        if len(ages) == 2:  # 15 to under 20
            return (ages[0], ages[1]) if ages[0] < ages[1] else None
        sign = min(tokens.index(word) for word in others)
        comes_first = any(token.isdecimal() for token in tokens[sign:]) or "歳未満" in others
        return 0, ages[0] + (not comes_first)  # under 15, or 14 and under
    if len(ages) == 1 and others <= _AND_OVER | {">"}:
        if not others & _EXCEEDING or tokens[0].isdecimal() or tokens[-1] in others:
            return ages[0], None
        # Tables write both 'over 64' and 'over 65' for the group that starts at 65.
        return (ages[0] + 1, None) if ages[0] % 5 == 4 else _Over((ages[0], None))
    return None


def _closed(ages: list[int], text: str, tokens: list[str]) -> Interval | None:
    if len(ages) == 2:
        return (ages[0], ages[1] + 1) if ages[0] <= ages[1] else None
    if re.search(r"\d ?[-~]\D*$", text) and not re.search(r"\d-\w", text):  # 85-
        return ages[0], None
    # 'to 14' and 'from 65' are not single years.
    ranges = {"to", "from", "bis", "von", "tot", "da", "до", "от", "and", "or", "than"}
    return None if ranges & set(tokens) else (ages[0], ages[0] + 1)


def settled(ages: Collection[Interval]) -> dict[Interval, Interval]:
    """Return corrected intervals for those of a table's age groups that share an age at their ends.

    The shared age normally belongs to the later group: 15-20 before 20-25 is 15-19. It belongs to
    the earlier group if the later one is 'over' that age (15-17, over 17), if the age ends in 4 or
    9 (60-64, 64+), or if the earlier group is like 51-60.
    """
    closed = [(first, end) for first, end in ages if end]
    ranges = [x for x in closed if x[1] > x[0] + 1 and not _is_summary(x, closed)]
    starts = {first for first, end in ages if end != first + 1}
    over = {age[0] for age in ages if isinstance(age, _Over)}
    shared = {end - 1: first for first, end in ranges if end - 1 in starts and end not in starts}
    # The shared ages at which the later group must start a year later, and then the other ones
    later = {x for x, first in shared.items() if x % 5 == 4 or (x % 5, first % 5) == (0, 1)}
    ends_early = shared.keys() - later - over
    if ends_early:
        ends_early |= shared.keys() - later
    else:
        later |= over & ({end - 1 for _, end in closed} - {first - 1 for first, _ in ages})
    moved: dict[Interval, Interval] = {
        (first, end): (first + 1, end) for first, end in ages if first in later and end != first + 1
    }
    for first, end in (x for x in closed if x[1] > x[0] + 1):  # with the summaries among them
        is_last = ends_early and end not in starts and first % 5 == (end - 1) % 5 == 0
        if end - 1 in ends_early or is_last:
            moved[first, end] = (first + (first in later), end - 1)
    if moved:
        pairs = (
            f"{age_text(old)} as {age_text(moved[old])}" for old in sorted(moved, key=age_text)
        )
        ACCOUNT.info(f"Age groups meet at their ends. Read {some(pairs)}.")
    return moved


def _is_summary(group: tuple[int, int], closed: Collection[tuple[int, int]]) -> bool:
    """Return whether five-year or narrower groups cover all the ages of this one."""
    widest = max(5, group[1] - group[0] - 1)
    others = [range(*x) for x in closed if x != group and x[1] - x[0] <= widest]
    return set(range(*group)) <= set().union(*others)


def within(age: Interval, wider: Interval) -> bool:
    """Return whether an interval lies inside another, or is the same."""
    return wider[0] <= age[0] and (wider[1] is None or (age[1] is not None and age[1] <= wider[1]))


def is_date(label: str) -> bool:
    """Return whether a label is a date, such as a spreadsheet makes of 5-9 or 10-14."""
    return _DATE.fullmatch(_unaccented(label)) is not None and any(map(str.isdigit, label))


def age_text(age: Interval) -> str:
    """Return an interval as a label: 17, 15-19 or 80+."""
    first, end = age
    return f"{first}+" if end is None else str(first) if end == first + 1 else f"{first}-{end - 1}"


@lru_cache(maxsize=65_536)
def is_total(text: str) -> bool:
    """Return whether a label is a common word for a total, in any of the known languages."""
    return _unaccented(_bare(text)) in _TOTAL


def _bare(text: str) -> str:
    """Return a folded label without its footnote mark and closing punctuation."""
    return _FOOTNOTE.sub("", fold(unmarked(text))).strip(" .:")


def _unbroken(text: str) -> str:
    """Return a label without what breaking it into lines adds: spaces, and hyphens in"""
    return re.sub(r"(?<!\d)-|(?<!\d) | (?!\d)", "", fold(text))


class Vocabulary:
    """The meaning of each label of sex, age and education under one mapping."""

    def __init__(self, keys: TableKeys, mapping_file: str) -> None:
        self.keys, self.mapping_file = keys, mapping_file
        self.find, self.part = cache(self._find), cache(self._part)  # labels repeat in every row
        self._mapped: dict[str, dict[str, Meaning]] = {name: {} for name in DIMENSIONS}
        for label, sex in keys.sexes.items():
            self._add(SEX, label, IGNORED if sex == "ignored" else sex)
        for label, age in keys.ages.items():
            self._add(AGE, label, self._interval(age, f"ages.{label}"))
        for label in (*keys.categories, *keys.not_counted):
            self._add(EDUCATION, label, label)
        for meaning, listed in ((ALL_LEVELS, keys.total), (IGNORED, keys.ignored)):
            for label in listed:
                self._add(EDUCATION, label, meaning)

        self._unbroken = {_unbroken(x): y for x, y in self._mapped[EDUCATION].items()}

        self.fixed: dict[str, Meaning] = {SEX: keys.sex} if keys.sex else {}
        if keys.age:
            self.fixed[AGE] = self._interval(keys.age, "age")
        if keys.education:
            if keys.education not in keys.categories:
                raise EdupopError(
                    f"{mapping_file}: 'education' is {keys.education!r}, which is not in "
                    "'categories'. The column that holds education is named by 'columns.education'."
                )
            self.fixed[EDUCATION] = keys.education
        for dimension in self.fixed:
            if getattr(keys.columns, dimension):
                raise EdupopError(
                    f"{mapping_file}: give either {dimension!r} or 'columns.{dimension}'."
                )

    def _add(self, dimension: str, label: str, meaning: Meaning) -> None:
        if self._mapped[dimension].setdefault(fold(label), meaning) != meaning:
            raise EdupopError(
                f"{self.mapping_file}: the {dimension} label {label!r} is given twice. "
                "Letter case and spacing do not tell labels apart."
            )

    def _interval(self, text: str, key: str) -> Meaning:
        if fold(text) == "ignored":
            return IGNORED
        if age := EVERY_AGE if is_total(text) else parse_age(text):
            return age
        raise EdupopError(
            f"{self.mapping_file}: {key!r} is {text!r}. Give an interval such as 15-19 or 80+. "
            "The column that holds ages is named by 'columns.age'."
        )

    def _find(self, dimension: str, text: str) -> Meaning:
        """Return a label's meaning, or None if it is unknown or a bare 'Total'."""
        bare, mapped = _bare(text), self._mapped[dimension]
        return (
            mapped.get(fold(text))
            or mapped.get(fold(unicodedata.normalize("NFKC", text)))  # with a raised mark lowered
            or (mapped.get(bare) if bare else None)
            or self._common(dimension, text, bare)
        )

    def is_listed(self, dimension: str, text: str) -> bool:
        """Return whether the mapping spells out this label."""
        return fold(text) in self._mapped[dimension]

    def split(self, heading: str) -> list[str]:
        """Return the pieces of a heading, cut at the mapping's `split_headings`."""
        mark = self.keys.split_headings
        return list(filter(None, map(str.strip, heading.split(mark) if mark else [heading])))

    def count_headings(self, cells: Iterable[str]) -> int:
        """Count the cells that name a part, or a label of a dimension that has no column."""
        dimensions = [name for name in DIMENSIONS if not getattr(self.keys.columns, name)]

        def is_known(piece: str) -> bool:
            return bool(self.part(piece)) or any(self.find(name, piece) for name in dimensions)

        return sum(any(map(is_known, self.split(cell))) for cell in cells)

    def runs_on(self, upper: str, lower: str) -> bool:
        """Return whether two texts follow each other within one of the education labels."""
        text = _unbroken(f"{upper} {lower}")
        return bool(upper and lower) and any(text in label for label in self._unbroken)

    def _common(self, dimension: str, text: str, bare: str) -> Meaning:
        if dimension == EDUCATION:
            joined = self._unbroken.get(_unbroken(bare)) if " " in bare else None
            return IGNORED if matches(text, self.keys.ignored) else joined
        if dimension == AGE:
            return UNKNOWN_AGE if _unaccented(bare) in _AGE_NOT_STATED else parse_age(bare)
        sexes = {"female": _FEMALE, "male": _MALE, "both": _BOTH}
        return next((sex for sex, known in sexes.items() if _unaccented(bare) in known), None)

    def sex_in_title(self, title: str) -> set[str]:
        """Return the sexes that a title such as 'All Races and Male' names."""
        terms = re.findall(r"\w+", fold(title))
        if any(self.find(SEX, f"{a} {b}") == "both" for a, b in pairwise(terms)):
            return {"both"}
        # Short words, such as M, are too often something else.
        telling = (term for term in terms if len(term) > 3 or term == "men")
        return {self.find(SEX, term) for term in telling} & {"female", "male"}

    def _part(self, text: str) -> Meaning:
        """Return the folded text if `parts` reads it, IGNORED if `parts` ignores it, or None."""
        if (pattern := matches(text, self.keys.parts)) is None:
            return None
        return IGNORED if self.keys.parts[pattern] == "ignored" else fold(text)

    def unknown(self, place: str, dimension: str, text: str) -> EdupopError:
        """Return the error for a label that is not mapped, with its remedy."""
        if not text:
            return EdupopError(f"{place}: the {dimension} label is empty.")
        if dimension == AGE and is_date(text):
            return EdupopError(
                f"{place}: the age {text!r} is a date. A spreadsheet turns labels such as 5-9 and "
                "10-14 into dates. Restore them as text, or say in 'ages' what each stands for."
            )
        hint = suggest(text, self.keys.categories) if dimension == EDUCATION else ""
        hint = f" {hint}" if hint.startswith("Did") else ""
        if not text.isascii():
            hint += " If its letters look wrong, set 'encoding'."
        return EdupopError(
            f"{place}: the {dimension} label {text!r:.200} is not mapped in {self.mapping_file}. "
            f"{_REMEDY[dimension]}{hint}"
        )
