USES_TABLE7 = "kc2013_table7" in plan.education.mappings


wildcard_constraints:
    table="|".join(plan.report_tables),


# A cluster's nodes often have no way out to the internet.
localrules:
    fetch_source,


rule fetch_source:
    """Download what is neither in raw/ nor in the mirror."""
    output:
        str(plan.folders.fetched("{source}")),
    log:
        plan.log("fetch_{source}"),
    benchmark:
        plan.benchmark("fetch_{source}")
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params("fetch_source", files=lambda wildcards: plan.files_of(wildcards.source)),
    script:
        "../../scripts/fetch_source.py"


rule read_report_table:
    """One of the 2013 report's tables."""
    output:
        plan.table("sources/{table}"),
    log:
        plan.log("read_{table}"),
    benchmark:
        plan.benchmark("read_{table}")
    priority: 2 if USES_TABLE7 else 0
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params(
            "read_report_table", files=lambda wildcards: [("kc2013", f"{wildcards.table}.csv")]
        ),
    script:
        "../../scripts/read_report_table.py"


rule validate_sources:
    """A stage's gate. Every later stage reuses this rule."""
    input:
        tables=plan.tables("sources"),
    output:
        plan.gates("sources"),
    log:
        plan.log("validate_sources"),
    benchmark:
        plan.benchmark("validate_sources")
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
    params:
        **plan.params("validate_stage", stage="sources"),
    script:
        "../../scripts/validate_stage.py"
