"""Where edupop's own files are, and where a work folder keeps a user's."""

from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The Snakefile, config/, raw/ and scripts/: inside the package in a wheel, above it in a checkout.
PROJECT = PACKAGE / "_project" if (PACKAGE / "_project").is_dir() else PACKAGE.parents[1]


PREFIX = "wpp"  # of the source and the edition of the revision in raw/wpp/<revision>/
WORLD_PREFIX = "world"  # of that revision's edition on its own areas


def world_edition(source: str) -> str:
    """Return the name of a WPP revision's edition on its own areas."""
    return WORLD_PREFIX + source.removeprefix(PREFIX)


def revision_folder(source: str) -> str:
    """Return the folder of a WPP revision's source, under raw/."""
    return f"{PREFIX}/{source.removeprefix(PREFIX)}"


def revision_names(workdir: Path) -> list[str]:
    """Return the name, as a source and an edition, of each folder in raw/wpp/, oldest first."""
    folders = (workdir / "raw" / PREFIX).glob("[!._]*")
    return sorted(PREFIX + folder.name for folder in folders if folder.is_dir())


def config_file(workdir: Path, name: str) -> Path:
    """Return the work folder's config/<name> if it has one, or else edupop's own."""
    own = workdir / "config" / name
    return own if own.exists() else PROJECT / "config" / name


def config_files(workdir: Path, name: str) -> list[Path]:
    """Return edupop's own config/<name>, then the work folder's, for the caller to merge."""
    # Merging lets a folder made by an earlier release pick up the entries of a later one.
    return list(dict.fromkeys([PROJECT / "config" / name, config_file(workdir, name)]))


@dataclass(frozen=True)
class Folders:
    """The folders of one edition, relative to the work folder."""

    edition: str

    @property
    def published(self) -> Path:
        """The last good build."""
        return Path("results", self.edition)

    @property
    def staging(self) -> Path:
        """Where jobs write, so that the published folder never holds an unfinished build."""
        return Path("results", ".work", self.edition)

    @property
    def logs(self) -> Path:
        """The log and the benchmark of each job."""
        return Path("results", "logs", self.edition)

    @property
    def errors(self) -> Path:
        """Where a failed job leaves its message for whoever started the build."""
        return self.staging / "errors"

    @property
    def receipt(self) -> Path:
        """A copy of the manifest as it was last published."""
        return self.staging / "published.json"

    @property
    def done(self) -> Path:
        """The flag that tells Snakemake that the edition is published."""
        return self.staging / "published.flag"

    @property
    def restorations(self) -> Path:
        """Where the publishing job counts the times that it found the published folder damaged."""
        return self.staging / "restorations.json"

    @property
    def metadata(self) -> Path:
        """A flag that lies among Snakemake's own records of what it built."""
        return Path(".snakemake", "edupop", f"{self.edition}.id")

    @property
    def lock(self) -> Path:
        """The file that a running build holds a lock on."""
        return self.staging.with_name(f".{self.edition}.lock")

    @property
    def records(self) -> Path:
        """Where each job says what it read and made."""
        return self.staging / "jobs"

    def table(self, name: str) -> Path:
        """Return the path of a staged table."""
        return self.staging / f"{name}.parquet"

    def gate(self, stage: str) -> Path:
        """Return the path of the record of a stage's validation."""
        return self.staging / "validation" / f"{stage}.json"

    def suite(self, table: str, derived: bool) -> Path:
        """Return the path of the suite on a table, or on the figures `derived` from it."""
        folder = self.staging / "validation" / "suites" / ("derived" if derived else "")
        return folder / f"{table.replace('/', '.')}.json"

    def observations(self, source: str) -> Path:
        """Return the path of what a source's reader found, which `harmonise` then validates."""
        return self.staging / "read" / f"{source}.parquet"

    def rejected(self, name: str) -> Path:
        """Return the path at which a table that failed its checks is kept."""
        return self.staging / "rejected" / f"{name}.parquet"
