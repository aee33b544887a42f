# Whatever reruns a scenario in memory needs these.
MEDIUM_INPUTS = plan.tables("wpp", "base", "assumptions", "rates")
MEDIUM_GATES = ancient(plan.gates("wpp", "base", "assumptions", "rates"))
PROJECTION_TABLES = [
    plan.table(name.replace("medium", "{scenario}")) for name in plan.catalog.names("project")
] + [plan.table("indicators/{scenario}")]
SCHOOL_FILES = plan.indicators.params["school_files"]


wildcard_constraints:
    scenario="|".join(map(re.escape, plan.scenarios)),


rule project_population:
    """The multistate projection of one scenario, and its indicators."""
    input:
        tables=MEDIUM_INPUTS,
        gates=MEDIUM_GATES,
        fetched=ancient(plan.fetched(SCHOOL_FILES)),
    output:
        PROJECTION_TABLES,
    log:
        plan.log("project_{scenario}"),
    benchmark:
        plan.benchmark("project_{scenario}")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=600,
    params:
        **plan.params(
            "project_population",
            ["migrants_education", "indicators"],
            SCHOOL_FILES,
            scenario=plan.scenario_of,
            groups=plan.indicators.params["groups"],
            **plan.country_names(),
        ),
    script:
        "../../scripts/project_population.py"


use rule validate_sources as validate_project with:
    input:
        tables=plan.tables("project"),
        age_sex_projection=plan.table("rates/age_sex_projection"),
        base=plan.table("base/population"),
        gates=ancient(plan.gates("base", "rates")),
    output:
        plan.gates("project"),
    log:
        plan.log("validate_project"),
    benchmark:
        plan.benchmark("validate_project")
    resources:
        mem_mb=800,
    params:
        **plan.params("validate_stage", stage="project"),


use rule validate_sources as validate_scenario with:
    input:
        tables=PROJECTION_TABLES,
        base=plan.table("base/population"),
        gates=ancient(plan.gates("base")),
    output:
        plan.gates("project_{scenario}"),
    log:
        plan.log("validate_project_{scenario}"),
    benchmark:
        plan.benchmark("validate_project_{scenario}")
    resources:
        mem_mb=800,
    params:
        **plan.params(
            "validate_stage",
            stage=lambda wildcards: f"project_{wildcards.scenario}",
            scenarios=lambda wildcards: [wildcards.scenario],
        ),
