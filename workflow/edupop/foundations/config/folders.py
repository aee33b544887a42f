"""Where edupop's own files are, and where a work folder keeps a user's."""

from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The Snakefile, config/, raw/ and scripts/: inside the package in a wheel, above it in a checkout.
PROJECT = PACKAGE / "_project" if (PACKAGE / "_project").is_dir() else PACKAGE.parents[1]


def config_file(workdir: Path, name: str) -> Path:
    """The work folder's config/<name> if it has one, else edupop's own."""
    own = workdir / "config" / name
    return own if own.exists() else PROJECT / "config" / name


def config_files(workdir: Path, name: str) -> list[Path]:
    """edupop's own config/<name>, then the work folder's. Merging the two lets a folder made by
    an earlier release pick up the entries of a later one."""
    return list(dict.fromkeys([PROJECT / "config" / name, config_file(workdir, name)]))


@dataclass(frozen=True)
class Folders:
    """The folders of one edition, relative to the work folder."""

    edition: str

    @property
    def published(self) -> Path:
        return Path("results", self.edition)

    @property
    def staging(self) -> Path:
        """Where jobs write, so that the published folder never holds an unfinished build."""
        return Path("results", ".work", self.edition)

    @property
    def logs(self) -> Path:
        return Path("results", "logs", self.edition)

    @property
    def errors(self) -> Path:
        return self.staging / "errors"

    @property
    def receipt(self) -> Path:
        """A copy of the manifest that tells Snakemake that the edition is published."""
        return self.staging / "published.json"

    @property
    def records(self) -> Path:
        """Where each job says what it read and made."""
        return self.staging / "jobs"

    def table(self, name: str) -> Path:
        return self.staging / f"{name}.parquet"

    def gate(self, stage: str) -> Path:
        return self.staging / "validation" / f"{stage}.json"

    def fetched(self, source: str) -> Path:
        return self.staging / "fetched" / f"{source}.json"

    def observations(self, source: str) -> Path:
        """What a source's reader found. It is validated as a part of harmonised/observations."""
        return self.staging / "read" / f"{source}.parquet"

    def rejected(self, name: str) -> Path:
        return self.staging / "rejected" / f"{name}.parquet"
