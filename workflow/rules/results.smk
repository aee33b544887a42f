from edupop.editions.plan import DATA_DOCS, REPORT
from edupop.editions.hooks import restorations
from edupop.results.exports.plan import workbook_file

EDITION_PARAMS = {
    "settings": list(plan.settings.model_dump()),
    "stages": plan.stages,
    "scenarios": list(plan.scenarios),
    "credits": plan.credits(),
}


rule write_report:
    """The report. It shows what each stage checked, so it follows them all."""
    input:
        stages=plan.gates(*plan.stages),
    output:
        report(plan.staged(REPORT)[0], category="Results"),
    log:
        plan.log("write_report"),
    benchmark:
        plan.benchmark("write_report")
    resources:
        mem_mb=1300,
    params:
        **plan.params(
            "results.report.job",
            product=REPORT,
            descriptions={name: x.description for name, x in plan.scenarios.items()},
            **plan.indicators.params,
            **EDITION_PARAMS,
        ),
    run:
        run_rule(locals())


rule render_data_docs:
    """The target `data_docs`: Great Expectations' own pages on every suite."""
    input:
        stages=plan.gates(*plan.stages),
        draws=plan.staged(*plan.probabilistic.products),
    output:
        directory(plan.staged(DATA_DOCS)),
    log:
        plan.log("render_data_docs"),
    benchmark:
        plan.benchmark("render_data_docs")
    resources:
        mem_mb=1300,
    params:
        **plan.params(
            "results.data_docs",
            validates=plan.stages,
            product=DATA_DOCS,
            scenarios=list(plan.scenarios),
        ),
    run:
        run_rule(locals())


rule export_workbook:
    """The target `exports`: a scenario's Excel workbook."""
    input:
        stages=lambda wildcards: plan.gates(*plan.export_stages(wildcards.scenario)),
    output:
        plan.staged(workbook_file("{scenario}")),
    log:
        plan.log("export_workbook_{scenario}"),
    benchmark:
        plan.benchmark("export_workbook_{scenario}")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=800,
    params:
        **plan.export_params("workbook", lambda wildcards: [wildcards.scenario]),
    script:
        "../../scripts/run_job.py"


rule export_tables:
    """The target `exports`: the wcde and IAMC files, and the data package."""
    input:
        stages=plan.gates(*plan.export_stages(*plan.exports.chosen.scenarios)),
    output:
        plan.staged(*plan.exports.text_files),
    log:
        plan.log("export_tables"),
    benchmark:
        plan.benchmark("export_tables")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1500,
    params:
        **plan.export_params(
            "text_files", lambda wildcards: plan.exports.chosen.scenarios, "exports"
        ),
    script:
        "../../scripts/run_job.py"


rule publish_edition:
    """Swap the finished build into results/<edition>/."""
    input:
        files=plan.everything,
    output:
        touch(plan.folders.done),
    log:
        plan.log("publish_edition"),
    benchmark:
        plan.benchmark("publish_edition")
    localrule: True
    resources:
        mem_mb=500,
    params:
        **plan.params(
            "results.publish",
            files=list(plan.files),
            definitions={name: x.model_dump(mode="json") for name, x in plan.scenarios.items()},
            config=plan.education.mapping_files,
            groups=plan.groups,
            products=plan.products,
            restorations=lambda wildcards: restorations(plan.folders),
            **EDITION_PARAMS,
        ),
    run:
        run_rule(locals())


PUBLISHED = [Path(x).relative_to(plan.folders.staging).as_posix() for x in plan.everything]
PUBLISHED += ["manifest.json", "ro-crate-metadata.json", f"{DATA_DOCS}/index.html"]


rule name_result:
    """Lets a published file be a target, or another workflow's input.

    The rule has no action, so Snakemake never removes the file.
    """
    input:
        plan.folders.done,
    output:
        plan.folders.published / "{file}",
    wildcard_constraints:
        file="|".join(map(re.escape, PUBLISHED)),
    localrule: True
