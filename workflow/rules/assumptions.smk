rule assume_fertility:
    """Total fertility and its ratios by education, on the UN's age patterns."""
    input:
        table3=plan.table("sources/table3_tfr"),
        table4=plan.table("sources/table4_fertility_ratios"),
        wpp=plan.table("wpp/fertility"),
        past=plan.table("wpp/past_fertility"),
        fetched=plan.fetched(plan.expert_files + plan.differential_files),
        gates=ancient(plan.gates("sources", "wpp")),
    output:
        fertility=plan.table("assumptions/fertility"),
        fertility_ratios=plan.table("assumptions/fertility_ratios"),
    log:
        plan.log("assume_fertility"),
    benchmark:
        plan.benchmark("assume_fertility")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params(
            "assume_fertility",
            ["fertility"],
            plan.expert_files + plan.differential_files,
            experts=[name for _, name in plan.expert_files],
            surveys=[name for _, name in plan.differential_files],
            **plan.country_names(),
        ),
    script:
        "../../scripts/assume_fertility.py"


rule assume_mortality:
    """Life expectancy, on the UN's life tables."""
    input:
        table5=plan.table("sources/table5_e0_female"),
        death_rates=plan.table("wpp/death_rates"),
        life_expectancy=plan.table("wpp/life_expectancy"),
        past=plan.table("wpp/past_life_expectancy"),
        fetched=plan.fetched(plan.expert_files),
        gates=ancient(plan.gates("sources", "wpp")),
    output:
        life_expectancy=plan.table("assumptions/life_expectancy"),
        death_rates=plan.table("assumptions/death_rates"),
    log:
        plan.log("assume_mortality"),
    benchmark:
        plan.benchmark("assume_mortality")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params(
            "assume_mortality",
            files=plan.expert_files,
            high_hiv=plan.groups["high_hiv"],
            **plan.country_names(),
        ),
    script:
        "../../scripts/assume_mortality.py"


rule assume_education:
    """Attainment for every year, both sexes and ages 15-34."""
    input:
        table7=plan.table("sources/table7_attainment_30_34"),
        base=plan.table("base/population"),
        gates=ancient(plan.gates("sources", "base")),
    output:
        attainment=plan.table("assumptions/attainment"),
        pace=plan.table("assumptions/education_pace"),
    log:
        plan.log("assume_education"),
    benchmark:
        plan.benchmark("assume_education")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params("assume_education", ["education", "completion_timing"]),
    script:
        "../../scripts/assume_education.py"


use rule validate_sources as validate_assumptions with:
    input:
        tables=plan.tables("assumptions"),
        table3=plan.table("sources/table3_tfr"),
        fertility=plan.table("wpp/fertility"),
        death_rates=plan.table("wpp/death_rates"),
        gates=ancient(plan.gates("sources", "wpp")),
    output:
        plan.gates("assumptions"),
    log:
        plan.log("validate_assumptions"),
    benchmark:
        plan.benchmark("validate_assumptions")
    resources:
        mem_mb=500,
    params:
        **plan.params("validate_stage", stage="assumptions"),
