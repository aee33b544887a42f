"""A hash of all the code that a job runs. Snakemake does not look into imported modules."""

import hashlib
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from edupop.foundations.folders import PACKAGE

# The libraries whose releases can change a table's bytes.
LIBRARIES = ("numpy", "pandas", "pyarrow", "scipy")
# Parsing every module would add half a second to each build.
_IMPORT = re.compile(r"^ *from (edupop[\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def code_hash(script: str) -> str:
    """Return the SHA-256 of the libraries' versions and of all that a job's module depends on."""
    digest = hashlib.sha256(repr(library_versions()).encode())
    for path in modules_used(PACKAGE.joinpath(*script.split(".")).with_suffix(".py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def modules_used(script: Path) -> list[Path]:
    """Return the file, the modules of edupop that it imports at any depth, and their assets.

    The pipeline finds a stage's tables.py by name, so the stage's job counts as using that.
    """
    found = [script]
    for path in found:
        beside = ("tables.py", "assets/[!.]*") if path.name == "job.py" else ()
        used = [x for pattern in beside for x in sorted(path.parent.glob(pattern))]
        used += _imports(path) if path.suffix == ".py" else []
        found += [module for module in dict.fromkeys(used) if module not in found]
    return found


@cache
def library_versions() -> dict[str, str]:
    """Return the installed version of each of LIBRARIES."""
    return {name: version(name) for name in LIBRARIES}


@cache
def _imports(path: Path) -> list[Path]:
    """Return the files of edupop that a module imports, at its top or inside a function."""
    files = []
    for module, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        files += [base.with_suffix(".py"), base / "__init__.py"]
        if base.is_dir():
            files += [base / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [file for file in dict.fromkeys(files) if file.is_file()]
