HAHN = CONFIG.hahn


rule hahn_calibration:
    input:
        published="resources/published/hahn.csv",
    output:
        exhibits=exhibits("hahn", tables="twin_calibration", figures="twin_calibration"),
        section=f"{RESULTS}/hahn/calibration.section.json",
        population=f"{RESULTS}/hahn/twin/population.json",
        sample=f"{RESULTS}/hahn/twin/synthetic_sample.csv",
    log:
        f"{LOGS}/hahn_calibration.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("hahn_calibration.py"),
    script:
        "../scripts/hahn_calibration.py"


rule hahn_twin:
    input:
        published="resources/published/hahn.csv",
        population=rules.hahn_calibration.output.population,
    output:
        rows=f"{RESULTS}/hahn/replicates/twin/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/hahn_twin/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        starts=HAHN.twin.starts,
        code=code("hahn_twin.py"),
    script:
        "../scripts/hahn_twin.py"


rule hahn_original:
    input:
        published="resources/published/hahn.csv",
        data=HAHN.original.data if HAHN.original else [],
    output:
        rows=f"{RESULTS}/hahn/replicates/original/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/hahn_original/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        starts=HAHN.original_runs.starts,
        original=HAHN.model_dump()["original"],
        code=code("hahn_original.py"),
    script:
        "../scripts/hahn_original.py"


rule hahn_example:
    output:
        rows=f"{RESULTS}/hahn/replicates/example/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/hahn_example/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        seed=CONFIG.seed,
        starts=HAHN.example.starts,
        code=code("hahn_example.py"),
    script:
        "../scripts/hahn_example.py"


rule hahn_audit:
    input:
        rows=evidence(HAHN, rules.hahn_twin, rules.hahn_original),
        published="resources/published/hahn.csv",
    output:
        exhibits=exhibits(
            "hahn",
            tables="table1 table2 table3 table3_recomputed table4 table5 table6 table7 table8",
            figures="figure2",
        ),
        section=f"{RESULTS}/hahn/course.section.json",
        audit=f"{RESULTS}/hahn/audit_part.csv",
    log:
        f"{LOGS}/hahn_audit.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        original=HAHN.original is not None,
        quick=CONFIG.quick,
        code=code("hahn_audit.py"),
    script:
        "../scripts/hahn_audit.py"


rule hahn_recovery:
    input:
        twin=batches(rules.hahn_twin.output.rows, HAHN.twin.draws, SLOW_BATCH),
        example=batches(rules.hahn_example.output.rows, HAHN.example.draws),
    output:
        exhibits=exhibits(
            "hahn", tables="recovery recovery_picks recovery_segments example", figures="recovery"
        ),
        section=f"{RESULTS}/hahn/recovery.section.json",
    log:
        f"{LOGS}/hahn_recovery.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        quick=CONFIG.quick,
        code=code("hahn_recovery.py"),
    script:
        "../scripts/hahn_recovery.py"


rule hahn:
    input:
        rules.hahn_audit.output,
        rules.hahn_recovery.output,
        rules.hahn_calibration.output,
