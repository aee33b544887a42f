from edupop.stages.probabilistic.tables import BATCH_FOLDER, DRAWS

BATCHES = plan.settings.probabilistic.batches
DRAW_PARAMS = {
    "settings": ["migrants_education", "probabilistic"],
    **plan.probabilistic.params,
}
# Rounded up from the measured memory and time of a batch.
AREAS = len(plan.catalog.geography.iso3) + len(DRAW_PARAMS.get("groups", ()))
MEGABYTES = {name: 700 + round(0.0016 * AREAS * len(x)) for name, x in BATCHES.items()}
MINUTES = {name: 5 + round(0.0003 * AREAS * len(x) / 60) for name, x in BATCHES.items()}


rule simulate_draws:
    """The target `probabilistic`: one batch of draws, each a projection of all countries."""
    input:
        stages=MEDIUM_INPUTS,
        durations=plan.table("schooling/durations"),
    output:
        temp(directory(plan.staged(BATCH_FOLDER)[0])),
    log:
        plan.log("simulate_draws_{batch}"),
    benchmark:
        plan.benchmark("simulate_draws_{batch}")
    wildcard_constraints:
        batch=r"\d+-\d+",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=lambda wildcards: MEGABYTES[wildcards.batch],
        mem_mb_per_cpu=lambda wildcards: MEGABYTES[wildcards.batch] + 500,  # see profiles/slurm
        runtime=lambda wildcards: MINUTES[wildcards.batch],
    params:
        **plan.params("stages.probabilistic.job:simulate", **DRAW_PARAMS),
    script:
        "../../scripts/run_job.py"


# The batches are deleted afterwards, so this rule has all their inputs and params too.
rule summarise_draws:
    """Quantiles, milestones and conditional forecasts."""
    input:
        batches=expand(plan.staged(BATCH_FOLDER), batch=BATCHES),
        stages=MEDIUM_INPUTS,
        durations=plan.table("schooling/durations"),
    output:
        tables=plan.outputs("probabilistic"),
        draws=plan.table(DRAWS),
    log:
        plan.log("summarise_draws"),
    benchmark:
        plan.benchmark("summarise_draws")
    resources:
        mem_mb=900,
        runtime=15,
    params:
        **plan.params(
            "stages.probabilistic.job:summarise_batches",
            validates=["probabilistic"],
            **DRAW_PARAMS,
        ),
    run:
        run_rule(locals())
