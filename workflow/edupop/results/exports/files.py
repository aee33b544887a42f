"""The files that each format makes, as paths in the edition. Every build imports this."""

from collections.abc import Sequence

from edupop.results.exports.settings import ExportSettings

PACKAGE = "exports/datapackage"
DESCRIPTOR = f"{PACKAGE}/datapackage.json"
WCDE_CODES = ("epop", "bmys", "tfr", "etfr", "macb", "emacb", "e0", "cbr", "cdr", "mage", "ryl15")


def workbook_file(scenario: str) -> str:
    """Return the path of a scenario's workbook."""
    return f"exports/excel/{scenario}.xlsx"


def wcde_file(scenario: str, code: str) -> str:
    """Return the path of a scenario's file for one of WCDE_CODES."""
    return f"exports/wcde/{scenario}/{code}.csv"


def iamc_file(annual: bool) -> str:
    """Return the path of the annual or the five-yearly IAMC file."""
    return "exports/iamc_annual.csv" if annual else "exports/iamc.csv"


def resource_file(scenario: str, table: str, annual: bool) -> str:
    """Return the path of a scenario's table within the data package."""
    return f"{scenario}/{table}{'_annual' if annual else ''}.csv"


def time_steps(settings: ExportSettings) -> tuple[bool, ...]:
    """Return whether each set of files is annual. Annual files come beside five-yearly ones."""
    return (False, True) if settings.annual else (False,)


def workbooks(settings: ExportSettings, scenarios: Sequence[str]) -> list[str]:
    """Return the paths of the workbooks that the settings ask for."""
    return [workbook_file(x) for x in scenarios if "excel" in settings.formats]


def text_files(settings: ExportSettings, scenarios: Sequence[str]) -> list[str]:
    """Return the paths of the CSV and JSON files that the settings ask for."""
    steps = time_steps(settings)
    resources = (
        f"{PACKAGE}/{resource_file(scenario, table, annual)}"
        for scenario in scenarios
        for table in ("population", "indicators")
        for annual in steps
    )
    files = {
        "wcde": [wcde_file(scenario, code) for scenario in scenarios for code in WCDE_CODES],
        "iamc": [iamc_file(annual) for annual in steps],
        "datapackage": [DESCRIPTOR, f"{PACKAGE}/areas.csv", f"{PACKAGE}/units.csv", *resources],
    }
    return [name for kind, names in files.items() if kind in settings.formats for name in names]
