"""What DHS recode files have in common: the survey's country and year, and the weights."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.statistical import Records
from edupop.foundations.geography.country_names import CountryNames

MODEL_CODE = "ZZ"
WEIGHT_SCALE = 1_000_000
HEAVIEST = 10**9  # the field has eight digits
FIRST_SURVEY, LAST_SURVEY = 1984, 2060
# Months to add to the century-month codes of surveys that keep a national calendar
CALENDARS = {"ET": 92, "NP": -681, "AF": 255}
# The labels that R's files hold in place of codes
LEVEL_CODES = {
    **dict.fromkeys(("no education", "no education, preschool"), 0),
    "no education, preschool/early childhood education": 0,
    "primary": 1,
    "secondary": 2,
    "higher": 3,
    **dict.fromkeys(("don't know", "dk"), 8),
    "missing": 9,
}

Prefix = Literal["hv", "v", "mv"]  # household members, women, men


@dataclass(frozen=True)
class Recode:
    """The records of a DHS file, and the prefix of its variables' names."""

    records: Records
    prefix: Prefix

    @classmethod
    def of(cls, records: Records) -> "Recode":
        """Recognise a file of household members, women or men. Refuse any other."""
        if "hv005" in records and "hv105" in records:
            recode = cls(records, "hv")
        elif "v005" in records and "mv005" not in records and "bidx" not in records:
            recode = cls(records, "v")
        elif "mv005" in records and "v005" not in records:
            recode = cls(records, "mv")
        else:
            raise EdupopError(
                f"{records.path} is not a DHS file of household members (PR, with hv005 and "
                "hv105), women (IR, with v005) or men (MR, with mv005). Files of households, "
                "births, children or couples cannot be used."
            )
        if not len(records):
            raise EdupopError(f"{records.path} has no records.")
        return recode

    @property
    def country_code(self) -> str:
        """Return DHS's two-letter country code, or "" if the file lacks it."""
        if (name := f"{self.prefix}000") not in self.records:
            return ""
        positions, codes = self.records.codes(name)
        cause = f"is another survey than {codes[0][0]}. Give one file for each survey."
        self.records.refuse(name, positions > 0, cause)
        return codes[0][0][:2].upper()

    def country(self, countries: CountryNames, named: str | None) -> str:
        """Return the iso3 of the file's code. `named` stands in for a code that is not known."""
        place = self.records.place(0, f"{self.prefix}000")
        if iso3 := countries.dhs_codes.get(self.country_code):
            return countries.require(iso3, place)
        if named is None:
            raise EdupopError(f"{place}: {self.country_code!r} is no known country. Set 'country'.")
        return named

    @property
    def year(self) -> int | None:
        """Return the Gregorian year of the middle interview, or None if there is no likely one."""
        offset = CALENDARS.get(self.country_code, 0)
        for name in (f"{self.prefix}008", f"{self.prefix}007"):
            if name in self.records and np.isfinite(dates := self.records.numbers(name)).any():
                middle = int(np.median(dates[np.isfinite(dates)]))
                if name.endswith("008"):
                    year = 1900 + (middle + offset - 1) // 12
                else:
                    year = (middle + 1900 if middle < 100 else middle) + round(offset / 12)
                return year if FIRST_SURVEY <= year <= LAST_SURVEY else None
        return None

    def weights(self) -> Floats:
        """Return each record's sample weight, without its factor of a million."""
        weights = self.records.numbers(name := f"{self.prefix}005")
        usable = (weights >= 0) & (weights < HEAVIEST) & weights.any()
        self.records.refuse(name, ~usable, "is not a usable weight.")
        return weights / WEIGHT_SCALE

    @property
    def ever_married_only(self) -> bool:
        """Return whether the sample is of ever-married people only."""
        words = {"all woman sample": 0, "all man sample": 0, "ever married sample": 1}
        name = f"{self.prefix}020"
        return name in self.records and bool((self.records.numbers(name, words) == 1).any())
