rule build_base:
    """The base year's population by education."""
    input:
        tables=plan.tables("harmonise", "wpp"),
    output:
        plan.outputs("base"),
    log:
        plan.log("build_base"),
    benchmark:
        plan.benchmark("build_base")
    resources:
        mem_mb=500,
    params:
        **plan.params(
            "stages.base.job",
            ["education_sources", "ranking", "mortality", "wpp"],
            validates=["base"],
        ),
    run:
        run_rule(locals())
