"""The job of the rule `tidy_wpp`: from a revision's files, in any layout, to its tidy tables."""

from collections.abc import Callable, Mapping
from pathlib import Path

from edupop.foundations.errors import some
from edupop.foundations.files.text import with_members
from edupop.foundations.geography import Areas
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.stages.wpp import layouts
from edupop.stages.wpp.annual import read_annual
from edupop.stages.wpp.damage import require_plausible
from edupop.stages.wpp.extract import read_extract, read_reference
from edupop.stages.wpp.figures import (
    Revision,
    by_country,
    to_revision,
    with_net_migration,
    with_steered_migration,
)
from edupop.stages.wpp.five_year import read_five_year
from edupop.stages.wpp.patches import REISSUED, with_patches, with_reissues
from edupop.stages.wpp.settings import WppSettings


def main(job: Job) -> None:
    """Read the edition's WPP revision into the tidy tables."""
    settings = WppSettings(**job.settings["wpp"])
    if unused := job.params["unused"]:
        job.warn(f"{layouts.UNUSED}: {', '.join(unused)}.")
    said = job.log, job.warn, job.note_event
    revision = read_revision(job.sources(), job.areas, settings, job.catalog, *said)
    job.write(revision.tables(job.catalog))


def read_revision(
    files: Mapping[str, Path],
    areas_of: Callable[[str], Areas],
    settings: WppSettings,
    catalog: Catalog,
    log: Callable[[str], None],
    warn: Callable[[str], None] | None = None,
    note_event: Callable[[str], None] = lambda line: None,
) -> Revision:
    """Read, patch and check a revision. `files` are those of the plan, by name and in order.

    `warn` gets what the user should know, and is `log` unless it is given. `note_event` gets each
    country's latest jump that passed on evidence.
    """
    areas, warn = areas_of(next(iter(files))), warn or log
    if settings.layout == "extract":
        return read_extract(files, catalog, areas)
    patches = [path for name, path in files.items() if layouts.is_patch(Path(name))]
    tables = with_members(path for path in files.values() if path not in patches)
    found, reissues = layouts.match(tables, settings.layout), layouts.reissues_in(tables)
    log(f"layout {found.layout}, base year {catalog.base_year}")
    read = read_annual if found.layout in ("un_csv", "un_excel") else read_five_year
    figures, panel = read(layouts.without_copies(found.files), catalog, areas)
    figures = by_country(with_reissues(figures, panel, reissues), panel.membership(panel.codes()))
    if reissues:
        changed = some(
            iso3
            for country, iso3 in enumerate(catalog.geography.iso3)
            if any((x.method[country] == REISSUED).any() for x in figures.values())
        )
        names = some(path.name for path in reissues)
        warn(f"The UN's reissue replaces figures of {changed or 'no country here'}: {names}.")
    # Migrants are derived first, or they would undo a patch to the population.
    figures = with_patches(with_net_migration(figures), patches, catalog)
    figures = with_steered_migration(figures, catalog.base_year)

    reference = {}
    if (name := layouts.FILES["extract"][-1]) in files:
        reference = read_reference(files, catalog.geography, areas_of(name))
    findings = require_plausible(figures, reference, settings, catalog)
    for tell, lines in (
        (warn, findings.doubts),
        (note_event, findings.events),
        (log, findings.jumps),
    ):
        for line in lines:
            tell(line)
    return to_revision(figures, catalog)
