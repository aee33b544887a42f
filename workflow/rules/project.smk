# The stages of project.job.INPUT_STAGES, which any job that runs a scenario reads.
MEDIUM_INPUTS = plan.gates("wpp", "base", "assumptions", "rates")
OTHER_SCENARIOS = "|".join(re.escape(x) for x in plan.scenarios if x != "medium") or "(?!)"
SCENARIO_PARAMS = {
    "scenario": plan.scenario_of,
    "scenarios": lambda wildcards: [plan.scenario_of(wildcards)["name"]],
}
PROJECT_PARAMS = {"settings": ["migrants_education"], **SCENARIO_PARAMS}
MEASURE_PARAMS = {
    "settings": ["migrants_education", "indicators"],
    **plan.indicators.params,
    **SCENARIO_PARAMS,
}


rule project_medium:
    """The multistate projection under the edition's own assumptions."""
    input:
        stages=MEDIUM_INPUTS,
    output:
        plan.outputs("project"),
    log:
        plan.log("project_medium"),
    benchmark:
        plan.benchmark("project_medium")
    resources:
        mem_mb=1000,
    params:
        **plan.params("stages.project.job", validates=["project"], **PROJECT_PARAMS),
    run:
        run_rule(locals())


rule project_population:
    """The multistate projection under any other scenario."""
    input:
        stages=MEDIUM_INPUTS,
    output:
        plan.outputs("project_{scenario}"),
    log:
        plan.log("project_{scenario}"),
    benchmark:
        plan.benchmark("project_{scenario}")
    wildcard_constraints:
        scenario=OTHER_SCENARIOS,
    resources:
        mem_mb=1000,
    params:
        **plan.params("stages.project.job", validates=["project_{scenario}"], **PROJECT_PARAMS),
    run:
        run_rule(locals())


rule measure_medium:
    """The medium scenario's indicators, and the durations of school that all scenarios use."""
    input:
        stages=[*MEDIUM_INPUTS, *plan.gates("project")],
    output:
        plan.outputs("indicators"),
    log:
        plan.log("measure_medium"),
    benchmark:
        plan.benchmark("measure_medium")
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "stages.indicators.job",
            files=plan.indicators.files,
            validates=["indicators"],
            **plan.country_names(),
            **MEASURE_PARAMS,
        ),
    run:
        run_rule(locals())


rule measure_scenario:
    """The indicators of any other scenario."""
    input:
        stages=[*MEDIUM_INPUTS, *plan.gates("project_{scenario}")],
        durations=plan.table("schooling/durations"),
    output:
        plan.outputs("indicators_{scenario}"),
    log:
        plan.log("measure_{scenario}"),
    benchmark:
        plan.benchmark("measure_{scenario}")
    wildcard_constraints:
        scenario=OTHER_SCENARIOS,
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "stages.indicators.job", validates=["indicators_{scenario}"], **MEASURE_PARAMS
        ),
    run:
        run_rule(locals())
