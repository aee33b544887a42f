rule project_enrolment:
    """The target `enrolment`: students by level and sex."""
    input:
        base=plan.table("base/population"),
        populations=[plan.table(f"projections/{name}/population") for name in plan.scenarios],
    output:
        plan.outputs("enrolment"),
    log:
        plan.log("project_enrolment"),
    benchmark:
        plan.benchmark("project_enrolment")
    resources:
        mem_mb=800,
    params:
        **plan.params(
            "stages.companions.job:project_enrolment",
            files=plan.companions.files,
            validates=["enrolment"],
            scenarios=list(plan.scenarios),
            start_years={name: x.start_year for name, x in plan.scenarios.items()},
            enrolment=plan.companions.params.get("enrolment"),
            **plan.country_names(),
        ),
    run:
        run_rule(locals())


rule project_stabilisation:
    """The target `stabilisation`: replacement fertility, momentum and zero growth."""
    input:
        tables=plan.tables("wpp", "assumptions"),
    output:
        plan.outputs("stabilisation"),
    log:
        plan.log("project_stabilisation"),
    benchmark:
        plan.benchmark("project_stabilisation")
    resources:
        mem_mb=800,
    params:
        **plan.params(
            "stages.companions.job:project_stabilisation",
            ["stabilisation"],
            validates=["stabilisation"],
        ),
    run:
        run_rule(locals())


rule project_long_range:
    """The target `long_range`: runs to 2300, and the effects of fertility's timing."""
    input:
        tables=plan.tables("wpp", "assumptions"),
    output:
        plan.outputs("long_range"),
    log:
        plan.log("project_long_range"),
    benchmark:
        plan.benchmark("project_long_range")
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "stages.companions.job:project_long_range",
            validates=["long_range"],
            long_range=plan.companions.params.get("long_range"),
        ),
    run:
        run_rule(locals())
