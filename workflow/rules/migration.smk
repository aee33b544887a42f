rule assume_migration:
    """Table 6 or the UN's net migration, as rates by age."""
    input:
        table6=plan.table("sources/table6_migration"),
        wpp=plan.tables("wpp"),
        gates=ancient(plan.gates("sources", "wpp")),
    output:
        migration=plan.table("assumptions/migration"),
        migration_convergence=plan.table("assumptions/migration_convergence"),
    log:
        plan.log("assume_migration"),
    benchmark:
        plan.benchmark("assume_migration")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
    params:
        **plan.params("assume_migration", ["migration"]),
    script:
        "../../scripts/assume_migration.py"
