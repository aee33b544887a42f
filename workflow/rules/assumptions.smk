rule make_assumptions:
    """Fertility, mortality, migration and attainment, for every period."""
    input:
        tables=plan.tables("sources", "wpp"),
        own=plan.table("own/figures"),
        base=plan.table("base/population"),
        cohorts=plan.table("base/cohorts"),
    output:
        plan.outputs("assumptions"),
    log:
        plan.log("make_assumptions"),
    benchmark:
        plan.benchmark("make_assumptions")
    resources:
        mem_mb=600,
    params:
        **plan.params(
            "stages.assumptions.job",
            ["fertility", "migration", "education", "completion_timing"],
            plan.added["assumptions"].files,
            validates=["assumptions"],
            **plan.added["assumptions"].params,
            **plan.country_names(),
        ),
    run:
        run_rule(locals())
