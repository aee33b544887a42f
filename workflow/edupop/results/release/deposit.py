"""The facts about a release: its title, version, software, licence and withheld sources."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from edupop import __version__
from edupop.foundations.dimensions import END_YEAR
from edupop.foundations.errors import some
from edupop.foundations.files.stored import read_json
from edupop.foundations.folders import PACKAGE, PROJECT
from edupop.pipeline.code_hash import code_hash
from edupop.pipeline.parquet import TABLE
from edupop.results.crate import CRATE
from edupop.results.published import Results
from edupop.results.release.commit import commit_of
from edupop.results.release.sources import Source

REQUIREMENTS = "requirements.txt"
Manifest = Mapping[str, Any]


def built_by_this_code(manifest: Manifest) -> bool:
    """Return whether every job of the edition ran the code and libraries that are installed now."""
    ran = {(x.get("job", "").partition(":")[0], x["code"]) for x in manifest["jobs"]}
    return bool(ran) and all(
        PACKAGE.joinpath(*module.split(".")).with_suffix(".py").is_file()
        and code_hash(module) == code
        for module, code in ran
    )


def software_of(manifest: Manifest) -> dict[str, dict[str, str | None]]:
    """Return the version and commit that built the edition, and those that release it.

    A manifest has no commit, so that a wheel and a checkout build the same bytes. The installed
    one is given for the build only if its code is what the jobs ran.
    """
    commit = commit_of(PROJECT)
    built = {"version": manifest["versions"]["edupop"]}
    return {
        "built_by": built | {"commit": commit if built_by_this_code(manifest) else None},
        "released_by": {"version": __version__, "commit": commit},
    }


def requirements(manifest: Manifest) -> str:
    """Return edupop's pinned requirements, with the versions that the build recorded in place."""
    used = dict(manifest["versions"])
    edupop, python = used.pop("edupop"), used.pop("python", None)
    pinned = (PROJECT / REQUIREMENTS).read_text(encoding="utf-8").splitlines()
    lines = [
        f"# The libraries that edupop {edupop} ran with"
        + (f", on Python {python}." if python else "."),
        *(f"{name}=={version}" for name, version in sorted(used.items())),
        f"# The others, as edupop {__version__} pins them.",
        *(line for line in pinned if re.split(r"[^\w.-]", line)[0] not in used),
    ]
    return "\n".join(lines) + "\n"


# By SPDX identifier.
LICENCES = {
    "CC-BY-4.0": "Creative Commons Attribution 4.0 International",
    "CC-BY-SA-4.0": "Creative Commons Attribution-ShareAlike 4.0 International",
    "CC-BY-NC-4.0": "Creative Commons Attribution-NonCommercial 4.0 International",
}
DEVELOPERS = "The edupop developers"


@dataclass(frozen=True)
class Choices:
    """What the depositor decides."""

    authors: Sequence[str] = (DEVELOPERS,)  # "Family, Given", or an organisation
    licence: str = "CC-BY-4.0"
    publisher: str = "Zenodo"
    data_version: str | None = None
    doi: str | None = None
    include: Sequence[str] = ()  # sources to pass on whatever their terms


@dataclass(frozen=True)
class Deposit:
    """An edition as it is to be released, with all that its documents say about it."""

    results: Results
    choices: Choices
    sources: Mapping[str, Source]
    left_out: Mapping[str, Sequence[str]]  # files, each with the sources that keep it out

    @property
    def edition(self) -> str:
        """The edition's name."""
        return self.results.manifest["edition"]

    @property
    def title(self) -> str:
        """The dataset's title, which says so if any source is synthetic."""
        catalog = self.results.catalog
        countries = catalog.geography.countries
        areas = f"{len(countries)} countries" if len(countries) > 1 else countries[0].name
        return (
            f"Population by age, sex and education for {areas}, {catalog.base_year} to {END_YEAR}: "
            f"edupop edition {self.edition}" + " (with synthetic data)" * bool(self.synthetic)
        )

    @property
    def synthetic(self) -> list[str]:
        """The sources whose figures are invented."""
        return self.results.manifest.get("synthetic_sources", [])

    @cached_property
    def data_version(self) -> str:
        """The depositor's, or else edupop's version and a hash of all the edition's tables."""
        manifest = self.results.manifest
        tables = sorted(
            (x, y["sha256"]) for x, y in manifest["outputs"].items() if x.endswith(TABLE)
        )
        digest = hashlib.sha256(json.dumps(tables).encode()).hexdigest()
        return self.choices.data_version or f"{manifest['versions']['edupop']}+{digest[:12]}"

    @cached_property
    def date(self) -> str:
        """The day of the build, as its RO-Crate records it."""
        graph = read_json(self.results.folder / CRATE)["@graph"]
        return next(x["datePublished"] for x in graph if "datePublished" in x)

    @cached_property
    def software(self) -> Mapping[str, Any]:
        """The version and commit of edupop, as `built_by` and `released_by`."""
        return software_of(self.results.manifest)

    @property
    def licence(self) -> tuple[str, str]:
        """The licence's name and address."""
        code = self.choices.licence.removeprefix("CC-").lower().replace("-4.0", "/4.0")
        return LICENCES[self.choices.licence], f"https://creativecommons.org/licenses/{code}/"

    @property
    def abstract(self) -> list[str]:
        """The paragraphs that describe the dataset."""
        invented = f"Synthetic data. These sources are invented: {some(self.synthetic)}."
        paragraphs = [
            f"{invented} Do not use the results." if self.synthetic else "",
            self.results.settings.get("description"),
            f"Made by edupop {self.software['built_by']['version']} after KC et al. (2013), IIASA "
            "Interim Report IR-13-018. edupop is an independent rebuild, not a product of the "
            "Wittgenstein Centre or the UN. The base year is an estimate, and figures after "
            f"{self.results.catalog.base_year} are projections. "
            f"Scenarios: {', '.join(self.results.scenarios)}.",
        ]
        return [x for x in paragraphs if x]

    @property
    def withheld(self) -> list[str]:
        """The sources on whose account files are left out."""
        return sorted({source for sources in self.left_out.values() for source in sources})

    @property
    def included(self) -> list[str]:
        """The sources that the depositor passes on although their terms ask for more."""
        return [x for x, y in self.sources.items() if x in self.choices.include and not y.is_open]

    @property
    def passed_on(self) -> list[str]:
        """The sources whose figures the release may hold."""
        return [x for x, y in self.sources.items() if y.is_open or x in self.choices.include]

    @cached_property
    def sole_sources(self) -> dict[str, int]:
        """Of the `withheld`, those that alone give some countries' base year, and how many.

        The results of such a country stay close to the source's own shares.
        """
        base = pd.read_parquet(self.results.path("base/population"), columns=["iso3", "source"])
        counts = base.drop_duplicates()["source"].value_counts()
        un = self.results.settings["wpp"]["source"]  # which stands for the children
        return {x: int(counts[x]) for x in self.withheld if x != un and x in counts}
