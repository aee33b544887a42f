from edupop.stages.comparison.tables import TOTALS

COMPARED = list(plan.catalog[TOTALS].axes["scenario"])


rule compare_published:
    """The target `comparison`: the projection beside the published results."""
    input:
        population=plan.table("projections/medium/population"),
        indicators=[plan.table(f"indicators/{name}") for name in COMPARED],
        asfr=plan.table("rates/asfr"),
        life_tables=plan.table("rates/life_tables"),
    output:
        plan.outputs("comparison"),
    log:
        plan.log("compare_published"),
    benchmark:
        plan.benchmark("compare_published")
    resources:
        mem_mb=800,
    params:
        **plan.params(
            "stages.comparison.job",
            files=plan.added["comparison"].files,
            validates=["comparison"],
            scenarios=COMPARED,
        ),
    run:
        run_rule(locals())
