# Whatever runs a scenario needs these.
MEDIUM_INPUTS = plan.gates("wpp", "base", "assumptions", "rates")
SCENARIO_PARAMS = {
    "settings": ["migrants_education", "indicators"],
    "files": plan.indicators.files,
    "scenario": plan.scenario_of,
    "scenarios": lambda wildcards: [plan.scenario_of(wildcards)["name"]],
    **plan.indicators.params,
    **plan.country_names(),
}


rule project_medium:
    """The multistate projection under the edition's own assumptions, and its indicators."""
    input:
        stages=MEDIUM_INPUTS,
        fetched=plan.fetched(plan.indicators.files),
    output:
        plan.outputs("project", "indicators"),
    log:
        plan.log("project_medium"),
    benchmark:
        plan.benchmark("project_medium")
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "stages.indicators.job", validates=["project", "indicators"], **SCENARIO_PARAMS
        ),
    run:
        run_rule(locals())


rule project_population:
    """The same for any other scenario."""
    input:
        stages=MEDIUM_INPUTS,
        fetched=plan.fetched(plan.indicators.files),
    output:
        plan.outputs("project_{scenario}"),
    log:
        plan.log("project_{scenario}"),
    benchmark:
        plan.benchmark("project_{scenario}")
    wildcard_constraints:
        scenario="|".join(re.escape(x) for x in plan.scenarios if x != "medium") or "(?!)",
    resources:
        mem_mb=1000,
    params:
        **plan.params("stages.indicators.job", validates=["project_{scenario}"], **SCENARIO_PARAMS),
    run:
        run_rule(locals())
