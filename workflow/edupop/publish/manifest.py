"""manifest.json: what a published edition was made from, and what it holds."""

from pathlib import Path
from typing import Any

from edupop.files.stored import read_json

MANIFEST = "manifest.json"
FORMAT_VERSION = 1


def read_manifest(folder: Path) -> dict[str, Any]:
    return read_json(folder / MANIFEST)


def summary(folder: Path) -> str:
    """Where the results are, and their headline figures."""
    manifest = read_manifest(folder)
    headline = manifest["headline"]
    lines = [
        f"Edition {manifest['edition']} is in {folder}",
        manifest["settings"]["description"],
        "",
        f"World ({headline['countries']} countries), scenario medium",
        "  year   population   of those 15+: no education   post-secondary",
        *(
            f"  {row['year']}   {row['population'] / 1e6:8,.0f} M   "
            f"{row['no_education']:26.1%}   {row['post_secondary']:14.1%}"
            for row in headline["years"]
        ),
        f"The peak is {headline['peak_population'] / 1e6:,.0f} M, in {headline['peak_year']}.",
    ]
    changed = [name for name, file in manifest["inputs"].items() if _is_changed(file)]
    if changed:
        lines.append(f"These inputs differ from the registered files: {', '.join(changed)}.")
    return "\n".join(lines)


def _is_changed(file: dict[str, Any]) -> bool:
    return bool(file["registered_sha256"]) and not file["matches_registry"]
