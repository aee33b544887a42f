rule read_education_source:
    """One source's files as observations."""
    input:
        fetched=lambda wildcards: ancient(plan.fetched(plan.education.files_of(wildcards))),
    output:
        str(plan.folders.observations("{education_source}")),
    log:
        plan.log("read_source_{education_source}"),
    benchmark:
        plan.benchmark("read_source_{education_source}")
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "read_education_source",
            files=plan.education.files_of,
            mapping=lambda wildcards: plan.education.checksums[wildcards.education_source],
            **plan.country_names(),
        ),
    script:
        "../../scripts/read_education_source.py"


rule harmonise_attainment:
    """Each education source as shares by sex, age and level."""
    input:
        table7=plan.table("sources/table7_attainment_30_34") if USES_TABLE7 else [],
        observations=[str(plan.folders.observations(name)) for name in plan.education.files],
        population=plan.table("wpp/past_population") if plan.education.files else [],
        sources_gate=ancient(plan.gates("sources") if USES_TABLE7 else []),
        wpp_gate=ancient(plan.gates("wpp") if plan.education.files else []),
    output:
        plan.tables("harmonise"),
    log:
        plan.log("harmonise_attainment"),
    benchmark:
        plan.benchmark("harmonise_attainment")
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=600,
    params:
        **plan.params(
            "harmonise_attainment",
            ["education_donors", *(["completion_timing"] if USES_TABLE7 else [])],
            mappings=plan.education.shared_keys(),
            **plan.country_names(),
        ),
    script:
        "../../scripts/harmonise_attainment.py"


use rule validate_sources as validate_harmonise with:
    input:
        tables=plan.tables("harmonise"),
    output:
        plan.gates("harmonise"),
    log:
        plan.log("validate_harmonise"),
    benchmark:
        plan.benchmark("validate_harmonise")
    resources:
        mem_mb=500,
    params:
        **plan.params("validate_stage", stage="harmonise"),
