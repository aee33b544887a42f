rule compare_published:
    """The target `comparison`: the projection beside the published results."""
    input:
        population=plan.table("projections/medium/population"),
        asfr=plan.table("rates/asfr"),
        life_tables=plan.table("rates/life_tables"),
        gates=ancient(plan.gates("rates", "project")),
        fetched=ancient(plan.fetched(plan.comparison_files)),
    output:
        plan.tables("comparison"),
    log:
        plan.log("compare_published"),
    benchmark:
        plan.benchmark("compare_published")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=600,
    params:
        **plan.params("compare_published", files=plan.comparison_files),
    script:
        "../../scripts/compare_published.py"


use rule validate_sources as validate_comparison with:
    input:
        tables=plan.tables("comparison"),
    output:
        plan.gates("comparison"),
    log:
        plan.log("validate_comparison"),
    benchmark:
        plan.benchmark("validate_comparison")
    resources:
        mem_mb=500,
    params:
        **plan.params("validate_stage", stage="comparison"),


rule reconstruct_population:
    """The target `reconstruction`: the base year projected back to 1970."""
    input:
        base=plan.table("base/population"),
        wpp=plan.tables("wpp"),
        gates=ancient(plan.gates("base", "wpp")),
    output:
        plan.tables("reconstruction"),
    log:
        plan.log("reconstruct_population"),
    benchmark:
        plan.benchmark("reconstruct_population")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
    params:
        **plan.params("reconstruct_population", ["mortality"]),
    script:
        "../../scripts/reconstruct_population.py"


use rule validate_sources as validate_reconstruction with:
    input:
        tables=plan.tables("reconstruction"),
        population=plan.table("wpp/past_population"),
        gates=ancient(plan.gates("wpp")),
    output:
        plan.gates("reconstruction"),
    log:
        plan.log("validate_reconstruction"),
    benchmark:
        plan.benchmark("validate_reconstruction")
    resources:
        mem_mb=500,
    params:
        **plan.params("validate_stage", stage="reconstruction"),
