USES_TABLE7 = "kc2013_table7" in plan.education.mappings

# So that no long job is left to run alone. It stays below the priority of `tidy_wpp`.
largest_first = lambda wildcards: 1e-12 * sum(
    plan.files[key].bytes for key in plan.education.files_of(wildcards)
)


rule read_education_source:
    """One source's files as observations."""
    input:
        metadata=plan.folders.metadata,
        fetched=lambda wildcards: plan.fetched(plan.education.files_of(wildcards)),
    output:
        str(plan.folders.observations("{education_source}")),
    log:
        plan.log("read_source_{education_source}"),
    benchmark:
        plan.benchmark("read_source_{education_source}")
    priority: largest_first
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "stages.harmonise.reading_job",
            files=plan.education.files_of,
            mapping=lambda wildcards: plan.education.checksums[wildcards.education_source],
            **plan.country_names(),
        ),
    script:
        "../../scripts/run_job.py"


rule harmonise_attainment:
    """Each education source as shares by sex, age and level."""
    input:
        table7=plan.table("sources/table7_attainment_30_34") if USES_TABLE7 else [],
        observations=[str(plan.folders.observations(name)) for name in plan.education.files],
        population=plan.table("wpp/past_population") if plan.education.files else [],
    output:
        plan.outputs("harmonise"),
    log:
        plan.log("harmonise_attainment"),
    benchmark:
        plan.benchmark("harmonise_attainment")
    resources:
        mem_mb=700,
    params:
        **plan.params(
            "stages.harmonise.job",
            ["education_donors", *(["completion_timing"] if USES_TABLE7 else [])],
            validates=["harmonise"],
            mappings=plan.education.shared_keys(),
            **plan.country_names(),
        ),
    run:
        run_rule(locals())
