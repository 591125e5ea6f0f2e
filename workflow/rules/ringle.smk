EXPERIMENT = CONFIG.ringle.experiment


rule ringle_sequential:
    output:
        rows=f"{RESULTS}/ringle/replicates/sequential/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/ringle_sequential/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    params:
        seed=CONFIG.seed,
        code=code("ringle_sequential.py"),
    script:
        "../scripts/ringle_sequential.py"


rule ringle_mixture:
    output:
        rows=f"{RESULTS}/ringle/replicates/mixture/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/ringle_mixture/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    params:
        seed=CONFIG.seed,
        starts_per_rule=EXPERIMENT.starts_per_rule,
        code=code("ringle_mixture.py"),
    script:
        "../scripts/ringle_mixture.py"


rule ringle_experiment:
    input:
        sequential=batches(rules.ringle_sequential.output.rows, EXPERIMENT.draws),
        mixture=batches(rules.ringle_mixture.output.rows, EXPERIMENT.draws),
        published="resources/published/ringle.csv",
    output:
        exhibits=exhibits(
            "ringle",
            tables="table1 table2 table9 start_rules intercepts kmeans_splits",
            figures="experiment_draws start_rules",
        ),
        section=f"{RESULTS}/ringle/experiment.json",
        audit=f"{RESULTS}/ringle/experiment_audit.csv",
    log:
        f"{LOGS}/ringle_experiment.log",
    conda:
        ENVIRONMENT
    params:
        quick=CONFIG.quick,
        code=code("ringle_experiment.py"),
    script:
        "../scripts/ringle_experiment.py"


rule ringle:
    input:
        rules.ringle_experiment.output,
