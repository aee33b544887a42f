"""Which rule follows which in this build, read from Snakemake's rules.

Snakemake's own graph is not used, because a job on a cluster sees only its own part of that.
"""

from collections.abc import Iterable
from typing import Any


def rule_graph(rules: Iterable[Any], last: str) -> dict[str, list[str]]:
    """Each rule that leads to the rule `last`, and those whose outputs it reads."""
    by_name = {rule.name: rule for rule in rules}
    parents: dict[str, set[str]] = {}
    jobs: list[tuple[str, dict[str, str]]] = [(last, {})]
    makers: dict[str, Any] = {}
    for name, wildcards in jobs:
        own = parents.setdefault(name, set())
        for path in map(str, by_name[name].expand_input(wildcards)[0]):
            if path not in makers:
                makers[path] = next((x for x in by_name.values() if x.is_producer(path)), None)
            if maker := makers[path]:
                own.add(maker.name)
                if (job := (maker.name, maker.get_wildcards(path))) not in jobs:
                    jobs.append(job)
    return {name: sorted(parents[name] - {name}) for name in sorted(parents)}
