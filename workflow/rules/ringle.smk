RINGLE = CONFIG.ringle
EXPERIMENT = RINGLE.experiment


rule ringle_sequential:
    output:
        rows=f"{RESULTS}/ringle/replicates/sequential/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/ringle_sequential/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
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
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        starts_per_rule=EXPERIMENT.starts_per_rule,
        code=code("ringle_mixture.py"),
    script:
        "../scripts/ringle_mixture.py"


rule ringle_experiment:
    input:
        sequential=batches(rules.ringle_sequential.output.rows, EXPERIMENT.draws, LARGE_BATCH),
        mixture=batches(rules.ringle_mixture.output.rows, EXPERIMENT.draws, LARGE_BATCH),
        published="resources/published/ringle.csv",
    output:
        exhibits=exhibits(
            "ringle",
            tables="table1 table2 table9 start_rules intercepts kmeans_splits",
            figures="experiment_draws start_rules",
        ),
        section=f"{RESULTS}/ringle/experiment.section.json",
        audit=f"{RESULTS}/ringle/experiment_audit.csv",
    log:
        f"{LOGS}/ringle_experiment.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        quick=CONFIG.quick,
        code=code("ringle_experiment.py"),
    script:
        "../scripts/ringle_experiment.py"


rule ringle_calibration:
    input:
        published="resources/published/ringle.csv",
    output:
        exhibits=exhibits("ringle", tables="twin_calibration", figures="twin_calibration"),
        section=f"{RESULTS}/ringle/calibration.section.json",
        population=f"{RESULTS}/ringle/twin/population.json",
        sample=f"{RESULTS}/ringle/twin/synthetic_sample.csv",
    log:
        f"{LOGS}/ringle_calibration.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("ringle_calibration.py"),
    script:
        "../scripts/ringle_calibration.py"


rule ringle_twin:
    input:
        published="resources/published/ringle.csv",
        population=rules.ringle_calibration.output.population,
    output:
        rows=f"{RESULTS}/ringle/replicates/twin/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/ringle_twin/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        starts=RINGLE.twin.starts,
        code=code("ringle_twin.py"),
    script:
        "../scripts/ringle_twin.py"


rule ringle_original:
    input:
        data=RINGLE.original.data if RINGLE.original else [],
    output:
        rows=f"{RESULTS}/ringle/replicates/original/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/ringle_original/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        starts=RINGLE.original_runs.starts,
        original=RINGLE.model_dump()["original"],
        code=code("ringle_original.py"),
    script:
        "../scripts/ringle_original.py"


rule ringle_survey:
    input:
        rows=evidence(RINGLE, rules.ringle_twin, rules.ringle_original),
        published="resources/published/ringle.csv",
    output:
        exhibits=exhibits(
            "ringle",
            tables="""table3 table3_recomputed table4 table5 table6 table7 table8 table10 table13
            descriptor_search""",
            figures="figure3",
        ),
        section=f"{RESULTS}/ringle/survey.section.json",
        audit=f"{RESULTS}/ringle/survey_audit.csv",
    log:
        f"{LOGS}/ringle_survey.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        original=RINGLE.original is not None,
        quick=CONFIG.quick,
        code=code("ringle_survey.py"),
    script:
        "../scripts/ringle_survey.py"


rule ringle:
    input:
        rules.ringle_experiment.output,
        rules.ringle_survey.output,
        rules.ringle_calibration.output,
