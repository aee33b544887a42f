"""Countries as sources and users name them."""

from dataclasses import dataclass
from pathlib import Path

from edupop.errors import EdupopError, suggest
from edupop.geography import Geography

NO_COUNTRY = "ZZZ"  # of synthetic figures


@dataclass(frozen=True)
class CountryNames:
    names: dict[str, str | None]  # in lower case; None for a known area that is left out

    def find(self, text: str, place: str) -> str | None:
        """The iso3 of a name or code, or None for an aggregate or an area that is left out."""
        if (key := text.strip().casefold()) not in self.names:
            raise EdupopError(f"{place}: {text!r} is no known country. {suggest(text, self.names)}")
        return self.names[key]

    def require(self, text: str, place: str) -> str:
        """The iso3 of a name or code, which must be one of the edition's countries."""
        if (iso3 := self.find(text, place)) is None:
            raise EdupopError(f"{place}: {text!r} is not among the countries in countries.csv.")
        return iso3


def load_country_names(workdir: Path, geography: Geography) -> CountryNames:
    return CountryNames(
        {str(x).casefold(): c.iso3 for c in geography.countries for x in (c.iso3, c.m49, c.name)}
    )
