rule reconstruct_population:
    """The target `reconstruction`: the base year projected back to 1970."""
    input:
        base=plan.table("base/population"),
        wpp=plan.tables("wpp"),
    output:
        plan.outputs("reconstruction"),
    log:
        plan.log("reconstruct_population"),
    benchmark:
        plan.benchmark("reconstruct_population")
    resources:
        mem_mb=700,
    params:
        **plan.params("stages.reconstruction.job", ["mortality"], validates=["reconstruction"]),
    run:
        run_rule(locals())
