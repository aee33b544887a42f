rule build_base:
    """The base year's population by education."""
    input:
        tables=plan.tables("harmonise", "wpp"),
        gates=ancient(plan.gates("harmonise", "wpp")),
    output:
        plan.tables("base"),
    log:
        plan.log("build_base"),
    benchmark:
        plan.benchmark("build_base")
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params("build_base", ["education_sources", "ranking", "mortality", "wpp"]),
    script:
        "../../scripts/build_base.py"


use rule validate_sources as validate_base with:
    input:
        tables=plan.tables("base"),
        population=plan.table("wpp/population"),
        gates=ancient(plan.gates("wpp")),
    output:
        plan.gates("base"),
    log:
        plan.log("validate_base"),
    benchmark:
        plan.benchmark("validate_base")
    resources:
        mem_mb=500,
    params:
        **plan.params("validate_stage", stage="base"),
