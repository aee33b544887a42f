from edupop.exports.files import text_files, workbook_file
from edupop.pipeline.exports import export_params, export_stages
from edupop.pipeline.indicators import REPORT
from edupop.pipeline.rule_graph import rule_graph


rule tabulate_schooling:
    """The durations of school, by country and cohort."""
    input:
        fetched=ancient(plan.fetched(SCHOOL_FILES)),
    output:
        plan.table("schooling/durations"),
    log:
        plan.log("tabulate_schooling"),
    benchmark:
        plan.benchmark("tabulate_schooling")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params(
            "tabulate_schooling",
            files=SCHOOL_FILES,
            assumed=plan.settings.indicators.assumed_durations,
            **plan.country_names(),
        ),
    script:
        "../../scripts/tabulate_schooling.py"


use rule validate_sources as validate_indicators with:
    input:
        tables=plan.tables("indicators"),
        projection=plan.tables("project"),
        gates=ancient(plan.gates("project")),
    output:
        plan.gates("indicators"),
    log:
        plan.log("validate_indicators"),
    benchmark:
        plan.benchmark("validate_indicators")
    resources:
        mem_mb=800,
    params:
        **plan.params("validate_stage", stage="indicators"),


rule write_report:
    """The report. It shows what each gate checked, so it follows them all."""
    input:
        tables=plan.tables(*plan.stages),
        gates=plan.gates(*plan.stages),
    output:
        str(plan.folders.staging / REPORT),
    log:
        plan.log("write_report"),
    benchmark:
        plan.benchmark("write_report")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
    params:
        **plan.params(
            "write_report",
            list(plan.settings.model_dump()),
            product=REPORT,
            assets=plan.indicators.params["assets"],
            stages=plan.stages,
            scenarios=list(plan.scenarios),
            descriptions={name: x.description for name, x in plan.scenarios.items()},
            groups=plan.indicators.params["groups"],
            credits=plan.credits(),
            rules=lambda wildcards: rule_graph(workflow.rules, "publish_edition"),
        ),
    script:
        "../../scripts/write_report.py"


rule export_workbook:
    """The target `exports`: a scenario's Excel workbook."""
    input:
        tables=lambda wildcards: plan.tables(*export_stages(wildcards.scenario)),
        gates=ancient(lambda wildcards: plan.gates(*export_stages(wildcards.scenario))),
    output:
        str(plan.folders.staging / workbook_file("{scenario}")),
    log:
        plan.log("export_workbook_{scenario}"),
    benchmark:
        plan.benchmark("export_workbook_{scenario}")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=800,
    params:
        **export_params(plan, "export_workbook", lambda wildcards: [wildcards.scenario]),
    script:
        "../../scripts/export_workbook.py"


rule export_tables:
    """The target `exports`: the wcde and IAMC files, and the data package."""
    input:
        tables=plan.tables(*export_stages(*plan.scenarios)),
        gates=ancient(plan.gates(*export_stages(*plan.scenarios))),
    output:
        [str(plan.folders.staging / x) for x in text_files(plan.settings.exports, plan.scenarios)],
    log:
        plan.log("export_tables"),
    benchmark:
        plan.benchmark("export_tables")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1500,
    params:
        **export_params(plan, "export_tables", lambda wildcards: list(plan.scenarios), ["exports"]),
    script:
        "../../scripts/export_tables.py"
