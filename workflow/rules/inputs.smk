rule mark_metadata:
    """Without Snakemake's metadata, a changed setting would go unnoticed.

    This flag is lost with it, and the first stages follow the flag, so all is then built anew.
    """
    output:
        touch(plan.folders.metadata),
    localrule: True
