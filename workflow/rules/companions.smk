rule project_enrolment:
    """The target `enrolment`: students by level and sex."""
    input:
        tables=plan.table("projections/medium/population"),
        gates=ancient(plan.gates("project")),
        fetched=ancient(plan.fetched(plan.companions.files)),
    output:
        plan.tables("enrolment"),
    log:
        plan.log("project_enrolment"),
    benchmark:
        plan.benchmark("project_enrolment")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=600,
    params:
        **plan.params(
            "project_enrolment",
            files=plan.companions.files,
            enrolment=plan.companions.params.get("enrolment"),
            **plan.country_names(),
        ),
    script:
        "../../scripts/project_enrolment.py"


use rule validate_sources as validate_enrolment with:
    input:
        tables=plan.tables("enrolment"),
        population=plan.table("projections/medium/population"),
        gates=ancient(plan.gates("project")),
    output:
        plan.gates("enrolment"),
    log:
        plan.log("validate_enrolment"),
    benchmark:
        plan.benchmark("validate_enrolment")
    resources:
        mem_mb=600,
    params:
        **plan.params("validate_stage", stage="enrolment"),


rule project_stabilisation:
    """The target `stabilisation`: replacement fertility, momentum and zero growth."""
    input:
        tables=plan.tables("wpp", "assumptions"),
        gates=ancient(plan.gates("wpp", "assumptions")),
    output:
        plan.tables("stabilisation"),
    log:
        plan.log("project_stabilisation"),
    benchmark:
        plan.benchmark("project_stabilisation")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=600,
    params:
        **plan.params("project_stabilisation", ["stabilisation"]),
    script:
        "../../scripts/project_stabilisation.py"


use rule validate_sources as validate_stabilisation with:
    input:
        tables=plan.tables("stabilisation"),
        population=plan.table("wpp/population"),
        gates=ancient(plan.gates("wpp")),
    output:
        plan.gates("stabilisation"),
    log:
        plan.log("validate_stabilisation"),
    benchmark:
        plan.benchmark("validate_stabilisation")
    resources:
        mem_mb=600,
    params:
        **plan.params("validate_stage", stage="stabilisation"),


rule project_long_range:
    """The target `long_range`: runs to 2300, and the effects of fertility's timing."""
    input:
        tables=plan.tables("wpp", "assumptions"),
        gates=ancient(plan.gates("wpp", "assumptions")),
    output:
        plan.tables("long_range"),
    log:
        plan.log("project_long_range"),
    benchmark:
        plan.benchmark("project_long_range")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=800,
    params:
        **plan.params("project_long_range", long_range=plan.companions.params.get("long_range")),
    script:
        "../../scripts/project_long_range.py"


use rule validate_sources as validate_long_range with:
    input:
        tables=plan.tables("long_range"),
        population=plan.table("wpp/population"),
        gates=ancient(plan.gates("wpp")),
    output:
        plan.gates("long_range"),
    log:
        plan.log("validate_long_range"),
    benchmark:
        plan.benchmark("validate_long_range")
    resources:
        mem_mb=800,
    params:
        **plan.params("validate_stage", stage="long_range"),
