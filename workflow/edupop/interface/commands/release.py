"""`edupop release`."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Collection, Iterator
from pathlib import Path

from edupop.editions.rebuild import StoredConfig, stored_config
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.stored import sha256
from edupop.pipeline.source_files import MEANINGS
from edupop.results.archive import SUFFIX
from edupop.results.manifest import find_edition, workdir_of
from edupop.results.published import Results
from edupop.results.release.deposit import LICENCES, Choices, Deposit
from edupop.results.release.metadata import by_folder, remaining_traces
from edupop.results.release.pack import plan_deposit, write_release


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the edition, the archive, and what the depositor decides."""
    add, usual = parser.add_argument, Choices()
    add("edition", metavar="EDITION", help="its name, or its results folder")
    add("--output", type=Path, required=True, metavar="FILE.zip", help="the archive to write")
    purpose = "'Family, Given' or an organisation; may be repeated"
    add("--author", type=_words, action="append", default=[], metavar="NAME", help=purpose)
    purpose = f"of the results (default: {usual.licence})"
    add("--licence", type=str.upper, choices=LICENCES, default=usual.licence, help=purpose)
    purpose = f"the repository that will hold it (default: {usual.publisher})"
    add("--publisher", type=_words, default=usual.publisher, metavar="NAME", help=purpose)
    purpose = "such as 1.0 (default: edupop's version and a hash of the tables)"
    add("--data-version", type=_words, metavar="TEXT", help=purpose)
    add("--doi", type=_doi, help="one that you have reserved for it")
    purpose = "a source whose figures you may pass on, whatever its terms; may be repeated"
    add("--include", action="append", default=[], metavar="SOURCE", help=purpose)


def _words(text: str) -> str:
    if not text.strip():
        raise ArgumentTypeError("it is empty")
    return " ".join(text.split())


def _doi(text: str) -> str:
    doi = re.sub(r"^(https?://(dx\.)?doi\.org/|doi:\s*)", "", text.strip(), flags=re.IGNORECASE)
    if not re.fullmatch(r"10\.\d{4,9}/[\w:/;.()-]+", doi, re.ASCII):
        raise ArgumentTypeError(f"{text!r} is not like 10.5281/zenodo.1234567")
    return doi


def run(arguments: Namespace) -> int:
    """Write the archive, and say what it leaves out and whom it credits."""
    output = arguments.output.expanduser()
    if output.suffix.lower() != SUFFIX or output.is_dir():
        raise EdupopError(f"--output is {output}. Give the name of a file that ends in {SUFFIX}.")
    results = Results(find_edition(arguments.workdir, arguments.edition).absolute())
    workdir = workdir_of(results.folder, arguments.workdir)
    choices = Choices(
        authors=list(dict.fromkeys(arguments.author)) or Choices.authors,
        licence=arguments.licence,
        publisher=arguments.publisher,
        data_version=arguments.data_version,
        doi=arguments.doi,
        include=arguments.include,
    )
    deposit = plan_deposit(results, workdir, choices)
    config = stored_config(results, workdir, deposit.passed_on)
    release = write_release(output, deposit, config.files, config.lacking)

    print(f"Wrote {output}, {output.stat().st_size / 1e6:,.0f} MB. Nothing was uploaded.")
    print(f"Data version {deposit.data_version}\nSHA-256 {sha256(output)}")
    _print_terms(deposit, release["files"])
    for note in _notes(deposit, config):
        print(f"Note: {note}")
    return 0


def _notes(deposit: Deposit, config: StoredConfig) -> Iterator[str]:
    if deposit.synthetic:
        yield f"These sources are synthetic, not real data: {some(deposit.synthetic)}."
    if config.lacking:
        yield (
            f"The archive lacks {some(config.lacking)}, changed or gone since the build. Build "
            "again, so that others can rebuild it."
        )
    if config.edited:
        yield (
            f"Saved after the build, and packed as they are now: {some(config.edited)}. Check the "
            "archive with `edupop verify --rebuild`."
        )
    if not deposit.software["built_by"]["commit"]:
        yield (
            "The commit that built the edition is not known. To name one, build it with this "
            "edupop, from a git checkout or a wheel made from one."
        )
    if deposit.choices.authors == Choices.authors:
        yield f"The author is given as {Choices.authors[0]!r}. Name yourself with --author."


def _print_terms(deposit: Deposit, added: Collection[str]) -> None:
    print("\nCredit is owed to:")
    for name, source in deposit.sources.items():
        print(f"  {name}: {source.terms.publisher or 'no publisher is stated'}")
    if not deposit.left_out:
        return
    print("\nLeft out, since they repeat a source's figures:")
    for name, sources in by_folder(deposit.left_out).items():
        print(f"  {name}: {', '.join(sources)}" + " (redrawn without them)" * (name in added))
    for name in deposit.withheld:
        print(f"The source {name} {MEANINGS[deposit.sources[name].terms.redistribution]}.")
    print("If you may pass one on, give --include SOURCE. The README says how to rebuild them.")
    for sentence in remaining_traces(deposit):
        print(sentence)
