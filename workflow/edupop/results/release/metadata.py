"""What describes a release: its README, and its metadata.

The metadata is in the Citation File Format 1.2, in Zenodo's format and in DataCite 4.5.
"""

import html
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from string import Template
from typing import Any

import pyarrow.parquet as pq
import yaml

from edupop.foundations.dimensions import END_YEAR
from edupop.pipeline.source_files import MEANINGS
from edupop.pipeline.tables import TABLE
from edupop.results.manifest import CRATE
from edupop.results.release.deposit import ASSETS, DEVELOPERS, REPORT, Deposit, entry_of
from edupop.stages.own.tables import FIGURES

KEYWORDS = ("demography", "population projection", "educational attainment", "multistate model")
METHOD_TITLE = (
    "Summary of Data, Assumptions and Methods for New Wittgenstein Centre for Demography and "
    "Global Human Capital (WIC) Population Projections by Age, Sex and Level of Education for 195 "
    "Countries to 2100"
)
METHOD_AUTHORS = ("KC, S.", "Potančoková, M.", "Bauer, R.", "Goujon, A.", "Striessnig, E.")


def citation_file(deposit: Deposit) -> str:
    """Return CITATION.cff, which refers to the method, to edupop and to each credited source."""
    choices, built = deposit.choices, deposit.software["built_by"]
    method = {"type": "report", "title": METHOD_TITLE, "number": "IR-13-018", "year": 2013}
    method["authors"] = list(map(_cff_author, METHOD_AUTHORS))
    software = {"type": "software", "title": "edupop", "authors": [{"name": DEVELOPERS}]}
    sources = dict.fromkeys(
        (x.terms.publisher or "anonymous", x.terms.citation or name, x.terms.licence)
        for name, x in deposit.sources.items()
        if x.citation
    )
    data = [
        _stated({"type": "data", "title": title, "authors": [{"name": name}], "notes": licence})
        for name, title, licence in sources
    ]
    content = {
        "cff-version": "1.2.0",
        "message": "If you use these data, cite them, the method and the sources below.",
        "type": "dataset",
        "title": deposit.title,
        "abstract": " ".join(deposit.abstract),
        "authors": list(map(_cff_author, choices.authors)),
        "version": deposit.data_version,
        "date-released": deposit.date,
        "doi": choices.doi,
        "license": choices.licence,
        "keywords": list(KEYWORDS),
        "references": [method, _stated(software | built), *data],
    }
    return yaml.safe_dump(_stated(content), allow_unicode=True, sort_keys=False, width=100)


def zenodo(deposit: Deposit) -> dict[str, Any]:
    """Return the `metadata` of a deposition in Zenodo's REST API. Its long texts are HTML."""
    choices = deposit.choices
    content = {
        "upload_type": "dataset",
        "title": deposit.title,
        "creators": [{"name": name} for name in choices.authors],
        "description": "".join(f"<p>{html.escape(x)}</p>" for x in deposit.abstract),
        "version": deposit.data_version,
        "publication_date": deposit.date,
        "doi": choices.doi,
        "access_right": "open",
        "license": choices.licence,
        "language": "eng",
        "keywords": list(KEYWORDS),
        "references": _citations(deposit),
    }
    return _stated(content)


def datacite(deposit: Deposit) -> dict[str, Any]:
    """Return the `attributes` of a DOI in DataCite's REST API."""
    choices, (licence, address) = deposit.choices, deposit.licence
    rights = {"rights": licence, "rightsUri": address, "rightsIdentifier": choices.licence}
    derived = {"relationType": "IsDerivedFrom", "relatedItemType": "Dataset"}
    texts = {"Abstract": " ".join(deposit.abstract), "Methods": f"After {METHOD_TITLE}."}
    years = f"{deposit.results.catalog.base_year}/{END_YEAR}"
    content = {
        "schemaVersion": "http://datacite.org/schema/kernel-4",
        "doi": choices.doi,
        "types": {"resourceTypeGeneral": "Dataset", "resourceType": "Population projection"},
        "titles": [{"title": deposit.title}],
        "creators": list(map(_datacite_author, choices.authors)),
        "publisher": {"name": choices.publisher},
        "publicationYear": deposit.date[:4],
        "version": deposit.data_version,
        "language": "en",
        "dates": [
            {"date": deposit.date, "dateType": "Created"},
            {"date": years, "dateType": "Other", "dateInformation": "The years projected"},
        ],
        "subjects": [{"subject": x} for x in KEYWORDS],
        "formats": ["application/zip", "application/vnd.apache.parquet"],
        "rightsList": [rights | {"rightsIdentifierScheme": "SPDX"}],
        "descriptions": [{"description": y, "descriptionType": x} for x, y in texts.items()],
        "relatedItems": [derived | {"titles": [{"title": x}]} for x in _citations(deposit)],
    }
    return _stated(content)


def _citations(deposit: Deposit) -> list[str]:
    return list(dict.fromkeys(x.citation for x in deposit.sources.values() if x.citation))


def _person(name: str) -> tuple[str, str] | None:
    """Return the family and given names of "Family, Given", or None for an organisation."""
    parts = [part.strip() for part in name.split(",")]
    return (parts[0], parts[1]) if len(parts) == 2 and all(parts) else None


def _cff_author(name: str) -> dict[str, str]:
    person = _person(name)
    return {"family-names": person[0], "given-names": person[1]} if person else {"name": name}


def _datacite_author(name: str) -> dict[str, str]:
    if person := _person(name):
        parts = {"familyName": person[0], "givenName": person[1]}
        return {"name": name, "nameType": "Personal", **parts}
    return {"name": name}  # a person's name may have been written without the comma


def _stated(content: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in content.items() if value}


_PACKAGED = ("bundled/", "estimates/", "kc2013/")  # the folders of raw/ that come with edupop
_EXAMPLE = "KEN"
_OTHERS = {
    "validation/": "The checks that each table passed",
    "exports/": "The results as Excel workbooks or CSV files",
    "data_docs/": "The checks as web pages",
    CRATE: "The lineage of each file, as an RO-Crate",
}


def readme(
    deposit: Deposit, tables: Mapping[str, Path], files: Collection[str], lacking: Sequence[str]
) -> str:
    """Return README.md for a release with these `files`, which is `lacking` some config files."""
    choices, (licence, address) = deposit.choices, deposit.licence
    codes = deposit.results.catalog.geography.iso3
    place = f"https://doi.org/{choices.doi}" if choices.doi else ""
    citation = (
        f"{'; '.join(choices.authors)} ({deposit.date[:4]}). {deposit.title}. "
        f"Version {deposit.data_version}. {choices.publisher}. {place}"
    )
    scenarios = [(f"`{x}`", _text(y.description)) for x, y in deposit.results.scenarios.items()]
    sizes = {name: pq.read_metadata(path).num_rows for name, path in tables.items()}
    rows = [(f"`{x}`", f"{sizes[x]:,}", entry_of(x).about) for x in sorted(tables, key=_order)]
    others = [(x, y) for x, y in _OTHERS.items() if any(name.startswith(x) for name in files)]
    return Template((ASSETS / "README.md").read_text(encoding="utf-8")).substitute(
        title=_text(deposit.title),
        abstract="\n\n".join(map(_text, deposit.abstract)),
        edition=deposit.edition,
        data_version=_text(deposit.data_version),
        date=deposit.date,
        **{role: _software(x) for role, x in deposit.software.items()},
        licence=licence,
        licence_address=address,
        citation=_text(citation),
        report=f"To explore the results, open `{REPORT}` in a browser." * (REPORT in files),
        country=_EXAMPLE if _EXAMPLE in codes else codes[0],
        needs=_needs(deposit, files, lacking),
        left_out=_left_out(deposit, files),
        credits=_credits(deposit),
        scenarios=_table(("Scenario", "Description"), scenarios),
        tables=_table(("Table", "Rows", "Holds"), rows),
        others="\n".join(f"| `{name}` | {about} |" for name, about in others),
    )


def _order(name: str) -> tuple[bool, bool, str]:
    return not name.startswith("projections/"), not name.startswith("indicators/"), name


def _software(software: Mapping[str, str | None]) -> str:
    commit = f"commit {software['commit']}" if software["commit"] else "commit not known"
    return f"edupop {software['version']}, {commit}"


def _needs(deposit: Deposit, packed: Collection[str], lacking: Sequence[str]) -> str:
    """List what a rebuild needs that is neither here, nor in edupop, nor at a public address."""
    files = [
        f"raw/{name}"
        for source in deposit.sources.values()
        for name, file in source.files.items()
        if not (
            file.get("matches_registry", True) and (file["address"] or name.startswith(_PACKAGED))
        )
    ]
    needed = dict.fromkeys([*files, *lacking])
    listed = "".join(f"- {_text(name)}\n" for name in needed if name not in packed)
    return listed and (
        "\nA rebuild also needs these files, which only the authors can supply. Put them in the "
        f"folder from which you run the command.\n\n{listed}"
    )


def _left_out(deposit: Deposit, files: Collection[str]) -> str:
    parts = []
    if deposit.left_out:
        rows = [
            (f"`{name}`" + " (redrawn without them)" * (name in files), _text(", ".join(sources)))
            for name, sources in by_folder(deposit.left_out).items()
        ]
        parts += [
            "These files repeat figures that may not be passed on with credit alone. "
            "[A rebuild](#check-and-rebuild-it) makes them from your own download of the sources.",
            _table(("File", "Made from"), rows),
            _text(" ".join(remaining_traces(deposit))),
        ]
    if deposit.included:
        parts.append(
            f"The authors chose to pass on the figures of {_text(', '.join(deposit.included))}. "
            "Those keep their own terms, and the licence above does not cover them."
        )
    return (
        "\n\n".join(filter(None, parts)) or "Nothing. Every source that a file repeats allows it."
    )


def by_folder(left_out: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """Return the files that are left out, with the many of Data Docs or exports as one folder."""
    found: dict[str, set[str]] = {}
    for name, sources in left_out.items():
        found.setdefault(next(filter(name.startswith, _OTHERS), name), set()).update(sources)
    return {name: sorted(sources) for name, sources in found.items()}


def remaining_traces(deposit: Deposit) -> list[str]:
    """Return sentences on where edupop's own estimates stay close to a source that is left out."""
    sentences = [
        f"The base year's education follows {source} alone in {count} of the countries."
        for source, count in deposit.sole_sources.items()
    ]
    if (un := deposit.results.settings["wpp"]["source"]) in deposit.withheld:
        sentences.append(f"Up to the base year, the totals by age and sex are those of {un}.")
    for source in deposit.left_out.get(f"{FIGURES}{TABLE}", ()):
        sentences.append(f"The projection passes through the figures of the source {source}.")
    return sentences


def _credits(deposit: Deposit) -> str:
    rows = [
        (name, x.citation, x.terms.licence, MEANINGS[x.terms.redistribution])
        for name, x in deposit.sources.items()
    ]
    stated = ([_text(cell) or "Not stated" for cell in row] for row in rows)
    return _table(("Source", "Credit", "Licence", "The source"), stated)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def _text(text: str) -> str:
    """Return a user's text on one line, so that Markdown shows it as it is."""
    return re.sub(r"[\\`*\[\]<>|&#~]|\b_|_\b", r"\\\g<0>", " ".join(text.split()))
