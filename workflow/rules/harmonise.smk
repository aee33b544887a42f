USES_TABLE7 = "kc2013_table7" in plan.education.mappings


# A job is named after the first of its sources, so that adding a source renames no other job.
for batch in plan.education.batches:
    first = next(iter(batch))

    rule:
        """Some of the education sources' files as observations."""
        name:
            f"read_education_sources_{first}"
        input:
            metadata=plan.folders.metadata,
        output:
            [str(plan.folders.observations(name)) for name in batch],
        log:
            plan.log(f"read_education_sources_{first}"),
        benchmark:
            plan.benchmark(f"read_education_sources_{first}")
        conda:
            "../../environment.yml"
        resources:
            mem_mb=1000,
        params:
            **plan.params(
                "stages.harmonise.reading",
                files=plan.education.files_in(batch),
                education_sources=batch,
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
            read=list(plan.education.files),
            **plan.country_names(),
        ),
    run:
        run_rule(locals())
