rule mark_metadata:
    """Without Snakemake's metadata, a changed setting would go unnoticed.

    This flag is lost with it, and the first stages follow the flag, so all is then built anew.
    """
    output:
        touch(plan.folders.metadata),
    localrule: True


rule fetch_source:
    """Download what is neither in raw/ nor in the mirror. A cluster's nodes may have no network."""
    output:
        touch(str(plan.folders.fetched("{source}"))),
    log:
        plan.log("fetch_{source}"),
    benchmark:
        plan.benchmark("fetch_{source}")
    priority: 2
    localrule: True
    resources:
        mem_mb=300,
    params:
        **plan.params("pipeline.fetch_job", files=lambda wildcards: plan.files_of(wildcards.source)),
    run:
        run_rule(locals())
