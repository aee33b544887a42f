rule publish_edition:
    """Swap the finished build into results/<edition>/."""
    input:
        tables=plan.tables(*plan.stages),
        gates=plan.gates(*plan.stages),
        products=[str(plan.folders.staging / name) for name in plan.products],
    output:
        str(plan.folders.receipt),
    log:
        plan.log("publish_edition"),
    benchmark:
        plan.benchmark("publish_edition")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
    params:
        **plan.params(
            "publish_edition",
            list(plan.settings.model_dump()),
            list(plan.files),
            stages=plan.stages,
            scenarios=list(plan.scenarios),
            definitions={name: x.model_dump(mode="json") for name, x in plan.scenarios.items()},
            config=plan.education.mapping_files,
            groups=plan.groups,
            products=plan.products,
            credits=plan.credits(),
        ),
    script:
        "../../scripts/publish_edition.py"
