"""`edupop init`: a work folder for a user's own config and source files.

A file there takes the place of edupop's own file of that name, in every later release too. So a new
folder holds none of those, unless the user asks for a copy to edit.
"""

import shutil
from collections.abc import Sequence
from pathlib import Path

from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.stored import replacing, sha256
from edupop.foundations.folders import PROJECT

FOLDERS = ("editions", "geography/regions", "isced", "scenarios")  # in config/
GUIDES = ("raw/README.md", "config/examples/*")  # which no build reads
SHIPPED = ("config/**/*.*", "raw/README.md", "raw/bundled/*", "raw/estimates/*", "raw/kc2013/*")
DEFAULTS = "config/defaults.yaml"
DEFAULTS_HEAD = """format_version: 1
# Your settings for every edition in this folder. The lines below are edupop's own defaults.
# To change one, take the first "# " off its line, and off the line of its section.

"""
EARLIER_COPIES = Path(__file__).with_name("earlier_copies.txt")


def init_folder(folder: Path, copies: Sequence[str] = ()) -> dict[str, bool]:
    """Set up `folder`, with copies of those of edupop's own files that `copies` names.

    Returns whether each file is new, by its path in the folder. A file that exists is kept.
    """
    names = _shipped(*GUIDES)
    for text in copies:
        names += _chosen(text)
    is_new = {name: not (folder / name).exists() for name in (DEFAULTS, *names)}
    for name in FOLDERS:
        (folder / "config" / name).mkdir(parents=True, exist_ok=True)
    for name in filter(is_new.get, is_new):
        with replacing(folder / name) as partial:
            if name in names:
                shutil.copyfile(PROJECT / name, partial)
            else:
                partial.write_text(_commented_defaults(), encoding="utf-8")
    return is_new


def outdated_copies(folder: Path) -> list[str]:
    """Return the folder's unedited copies of files that edupop has changed in a later release."""
    lines = EARLIER_COPIES.read_text(encoding="utf-8").splitlines()
    names = sorted(set(_shipped(*SHIPPED)).difference(_shipped(*GUIDES)))
    found = {name: sha256(folder / name) for name in names if (folder / name).is_file()}
    return [x for x, own in found.items() if own[:16] in lines and own != sha256(PROJECT / x)]


def _shipped(*patterns: str) -> list[str]:
    paths = (path for pattern in patterns for path in PROJECT.glob(pattern))
    return sorted(path.relative_to(PROJECT).as_posix() for path in paths)


def _chosen(text: str) -> list[str]:
    """Return the shipped file with this path, or all those in the folder with this path."""
    every = _shipped(*SHIPPED)
    if found := [name for name in every if Path(name).is_relative_to(text)]:
        return found
    raise EdupopError(f"--copy: edupop has no file or folder {text!r}. {suggest(text, every)}")


def _commented_defaults() -> str:
    settings = (PROJECT / DEFAULTS).read_text(encoding="utf-8").partition("format_version: 1\n")[2]
    return DEFAULTS_HEAD + "".join(f"# {x}".strip() + "\n" for x in settings.strip().splitlines())
