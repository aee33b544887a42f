"""The inputs and params that the rules of the target `exports` share."""

from collections.abc import Callable, Sequence
from typing import Any

from edupop.pipeline.plan import Plan
from edupop.tables.stages.projection import stage_of


def export_stages(*scenarios: str) -> list[str]:
    """The stages with these scenarios' tables, and with what the notes say of the sources."""
    return list(dict.fromkeys(["harmonise", "base", "indicators", *map(stage_of, scenarios)]))


def export_params(
    plan: Plan, script: str, scenarios_of: Callable[[Any], list[str]], settings: Sequence[str] = ()
) -> dict[str, Callable[[Any], str]]:
    def descriptions(wildcards: Any) -> dict[str, str]:
        return {name: plan.scenarios[name].description for name in scenarios_of(wildcards)}

    return plan.params(
        script,
        ["description", *settings],
        stages=lambda wildcards: export_stages(*scenarios_of(wildcards)),
        scenarios=scenarios_of,
        descriptions=descriptions,
        groups=plan.indicators.params["groups"],
        credits=plan.credits(),
    )
