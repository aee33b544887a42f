rule tidy_wpp:
    """The UN's figures for the edition's countries."""
    input:
        metadata=plan.folders.metadata,
    output:
        plan.outputs("wpp"),
    log:
        plan.log("tidy_wpp"),
    benchmark:
        plan.benchmark("tidy_wpp")
    priority: 1
    resources:
        mem_mb=600,
    params:
        **plan.params(
            "stages.wpp.job",
            ["wpp"],
            plan.wpp_files,
            validates=["wpp"],
            **plan.added["wpp"].params,
        ),
    run:
        run_rule(locals())
