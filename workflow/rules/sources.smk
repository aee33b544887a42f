rule read_report_tables:
    """Tables 3 to 7 of the 2013 report."""
    input:
        metadata=plan.folders.metadata,
    output:
        plan.outputs("sources"),
    log:
        plan.log("read_report_tables"),
    benchmark:
        plan.benchmark("read_report_tables")
    resources:
        mem_mb=500,
    params:
        **plan.params("stages.sources.job", files=plan.report_files, validates=["sources"]),
    run:
        run_rule(locals())
