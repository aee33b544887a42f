from edupop.pipeline.code_hash import code_hash

BATCHES = plan.settings.probabilistic.batches
BATCH_FILE = "probabilistic/batches/{batch}.npy"
DRAW_SETTINGS = ["migrants_education", "probabilistic"]
DRAW_PARAMS = {
    **plan.probabilistic.params,
    "post_secondary_years": plan.settings.indicators.post_secondary_years,
    "batch_file": BATCH_FILE,
}
# Rounded up from the measurements in docs/probabilistic.md.
AREAS = len(plan.catalog.geography.iso3) + len(DRAW_PARAMS.get("groups", ()))
MEGABYTES = {name: 650 + round(0.003 * AREAS * len(x)) for name, x in BATCHES.items()}
MINUTES = {name: 5 + round(0.0005 * AREAS * len(x) / 60) for name, x in BATCHES.items()}


wildcard_constraints:
    batch=r"\d+-\d+",


# A build without the target then leaves the draws of an earlier one alone.
if "probabilistic" in plan.stages:

    rule simulate_draws:
        """The target `probabilistic`: one batch of draws, each a projection of all countries."""
        input:
            tables=[*MEDIUM_INPUTS, plan.table("schooling/durations")],
            gates=[*MEDIUM_GATES, *ancient(plan.gates("indicators"))],
        output:
            temp(str(plan.folders.staging / BATCH_FILE)),
        log:
            plan.log("simulate_draws_{batch}"),
        benchmark:
            plan.benchmark("simulate_draws_{batch}")
        conda:
            "../../environment.yml"
        resources:
            mem_mb=lambda wildcards: MEGABYTES[wildcards.batch],
            mem_mb_per_cpu=lambda wildcards: MEGABYTES[wildcards.batch] + 500,  # see profiles/slurm
            runtime=lambda wildcards: MINUTES[wildcards.batch],
        params:
            **plan.params("simulate_draws", DRAW_SETTINGS, **DRAW_PARAMS),
        script:
            "../../scripts/simulate_draws.py"

    rule summarise_draws:
        """Quantiles, milestones and conditional forecasts."""
        input:
            batches=expand(rules.simulate_draws.output, batch=BATCHES),
        output:
            tables=plan.tables("probabilistic"),
            draws=plan.table("probabilistic/draws"),
        log:
            plan.log("summarise_draws"),
        benchmark:
            plan.benchmark("summarise_draws")
        conda:
            "../../environment.yml"
        resources:
            mem_mb=600,
            runtime=15,
        params:
            # The batches are deleted afterwards, so whatever would change them must show here.
            **plan.params(
                "summarise_draws",
                DRAW_SETTINGS,
                **DRAW_PARAMS,
                code_of_draws=code_hash("simulate_draws"),
            ),
        script:
            "../../scripts/summarise_draws.py"

    use rule validate_sources as validate_probabilistic with:
        input:
            tables=plan.tables("probabilistic"),
            base=plan.table("base/population"),
            gates=ancient(plan.gates("base")),
        output:
            plan.gates("probabilistic"),
        log:
            plan.log("validate_probabilistic"),
        benchmark:
            plan.benchmark("validate_probabilistic")
        resources:
            mem_mb=600,
        params:
            **plan.params("validate_stage", stage="probabilistic"),
