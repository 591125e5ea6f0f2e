PENA = CONFIG.pena
PENA_POINTS = (PENA.original_runs if PENA.original else PENA.twin).points


rule pena_calibration:
    input:
        published="resources/published/pena.csv",
    output:
        exhibits=exhibits("pena", tables="twin_calibration", figures="twin_calibration"),
        section=f"{RESULTS}/pena/calibration.section.json",
        population=f"{RESULTS}/pena/twin/population.json",
        sample=f"{RESULTS}/pena/twin/synthetic_sample.csv",
    log:
        f"{LOGS}/pena_calibration.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("pena_calibration.py"),
    script:
        "../scripts/pena_calibration.py"


rule pena_twin:
    input:
        published="resources/published/pena.csv",
        population=rules.pena_calibration.output.population,
    output:
        rows=f"{RESULTS}/pena/replicates/twin/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/pena_twin/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        points=PENA.twin.points,
        code=code("pena_twin.py"),
    script:
        "../scripts/pena_twin.py"


rule pena_original:
    input:
        data=PENA.original.data if PENA.original else [],
    output:
        rows=f"{RESULTS}/pena/replicates/original/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/pena_original/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        points=PENA.original_runs.points,
        original=PENA.model_dump()["original"],
        code=code("pena_original.py"),
    script:
        "../scripts/pena_original.py"


rule pena_rounding:
    input:
        published="resources/published/pena.csv",
        data=PENA.original.data if PENA.original else rules.pena_calibration.output.sample,
    output:
        rows=f"{RESULTS}/pena/replicates/rounding/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/pena_rounding/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        points=PENA_POINTS,
        original=PENA.model_dump()["original"],
        code=code("pena_rounding.py"),
    script:
        "../scripts/pena_rounding.py"


rule pena_figures:
    input:
        data=PENA.original.data if PENA.original else rules.pena_calibration.output.sample,
    output:
        exhibits=exhibits("pena", figures="figure1 figure2 figure3 figure4 figure5 figure6"),
        section=f"{RESULTS}/pena/figures.section.json",
    log:
        f"{LOGS}/pena_figures.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        seed=CONFIG.seed,
        points=PENA_POINTS,
        original=PENA.model_dump()["original"],
        quick=CONFIG.quick,
        code=code("pena_figures.py"),
    script:
        "../scripts/pena_figures.py"


rule pena_audit:
    input:
        rows=evidence(PENA, rules.pena_twin, rules.pena_original),
        rounding=batches(rules.pena_rounding.output.rows, PENA.replications, LARGE_BATCH),
        published="resources/published/pena.csv",
    output:
        exhibits=exhibits(
            "pena", tables="arithmetic table1 table2 estimates table3 table3_ours predictors"
        ),
        section=f"{RESULTS}/pena/course.section.json",
        audit=f"{RESULTS}/pena/audit_part.csv",
    log:
        f"{LOGS}/pena_audit.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        original=PENA.original is not None,
        quick=CONFIG.quick,
        code=code("pena_audit.py"),
    script:
        "../scripts/pena_audit.py"


rule pena:
    input:
        rules.pena_audit.output,
        rules.pena_figures.output,
        rules.pena_calibration.output,
