"""Finding the jobs whose outputs are out of date, from the records that they left.

Snakemake does not examine any job downstream of one that it will rerun, and then skips it if all
that joins them is an `ancient` gate. It does remake a missing output, so stale ones are removed.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any

from edupop.files.stored import read_json
from edupop.settings.folders import Folders


def params_hash(params: Mapping[str, str]) -> str:
    return hashlib.sha256(json.dumps(dict(params), sort_keys=True).encode()).hexdigest()


def remove_stale_outputs(folders: Folders, rules: Iterable[Any]) -> None:
    """Of each job whose params have changed, or whose inputs have been remade without it."""
    params = {rule.name: rule.params for rule in rules}
    records = {path: read_json(path) for path in folders.records.glob("*.json")}
    made = {name: x for record in records.values() for name, x in record.get("outputs", {}).items()}
    for path, record in records.items():
        try:
            wildcards = SimpleNamespace(**record["wildcards"])
            now = params_hash({name: x(wildcards) for name, x in params[record["rule"]].items()})
        except LookupError:
            continue  # a scenario or source that this build does not have
        if now != record.get("params") or not record["inputs"].items() <= made.items():
            for name in record["outputs"]:
                (folders.staging / name).unlink(missing_ok=True)
            path.unlink()
