rule tabulate_schooling:
    """The durations of school, by country and cohort."""
    input:
        fetched=ancient(plan.fetched(SCHOOL_FILES)),
    output:
        plan.table("schooling/durations"),
    log:
        plan.log("tabulate_schooling"),
    benchmark:
        plan.benchmark("tabulate_schooling")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params(
            "tabulate_schooling",
            files=SCHOOL_FILES,
            assumed=plan.settings.indicators.assumed_durations,
            **plan.country_names(),
        ),
    script:
        "../../scripts/tabulate_schooling.py"


use rule validate_sources as validate_indicators with:
    input:
        tables=plan.tables("indicators"),
        projection=plan.tables("project"),
        gates=ancient(plan.gates("project")),
    output:
        plan.gates("indicators"),
    log:
        plan.log("validate_indicators"),
    benchmark:
        plan.benchmark("validate_indicators")
    resources:
        mem_mb=800,
    params:
        **plan.params("validate_stage", stage="indicators"),
