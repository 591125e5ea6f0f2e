GRUN = CONFIG.grun
GRUN_CELLS = GRUN.simulation.cells()


rule grun_cell:
    output:
        rows=f"{RESULTS}/grun/replicates/simulation/{{cell}}/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/grun_cell/{{cell}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        cell=lambda wildcards: asdict(GRUN_CELLS[wildcards.cell]),
        search=GRUN.simulation.search.model_dump(),
        code=code("grun_cell.py"),
    script:
        "../scripts/grun_cell.py"


rule grun_table1:
    input:
        rows=batches(rules.grun_cell.output.rows, GRUN.simulation.replications, cells=GRUN_CELLS),
        published="resources/published/grun.csv",
    output:
        exhibits=exhibits(
            "grun",
            tables="table1 table1_ours ignoring_styles sensitivity",
            figures="ignoring_styles",
        ),
        section=f"{RESULTS}/grun/simulation.section.json",
        audit=f"{RESULTS}/grun/audit_simulation.csv",
    log:
        f"{LOGS}/grun_table1.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        config=GRUN.simulation.model_dump(),
        quick=CONFIG.quick,
        code=code("grun_table1.py"),
    script:
        "../scripts/grun_table1.py"


rule grun_population:
    input:
        published="resources/published/grun.csv",
        data=GRUN.original.data if GRUN.original else [],
    output:
        exhibits=exhibits("grun", figures="bic_map figure1 figure2"),
        section=f"{RESULTS}/grun/figures.section.json",
        population=f"{RESULTS}/grun/twin/population.json",
        sample=f"{RESULTS}/grun/twin/synthetic_sample.csv",
    log:
        f"{LOGS}/grun_population.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        grid=GRUN.application.model_dump(),
        starts=(GRUN.original_runs if GRUN.original else GRUN.twin).starts,
        original=GRUN.model_dump()["original"],
        quick=CONFIG.quick,
        code=code("grun_population.py"),
    script:
        "../scripts/grun_population.py"


rule grun_twin:
    input:
        population=rules.grun_population.output.population,
    output:
        rows=f"{RESULTS}/grun/replicates/twin/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/grun_twin/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        grid=GRUN.application.model_dump(),
        starts=GRUN.twin.starts,
        code=code("grun_twin.py"),
    script:
        "../scripts/grun_twin.py"


rule grun_original:
    input:
        data=GRUN.original.data if GRUN.original else [],
    output:
        rows=f"{RESULTS}/grun/replicates/original/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/grun_original/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        grid=GRUN.application.model_dump(),
        starts=GRUN.original_runs.starts,
        original=GRUN.model_dump()["original"],
        code=code("grun_original.py"),
    script:
        "../scripts/grun_original.py"


rule grun_application:
    input:
        rows=evidence(GRUN, rules.grun_twin, rules.grun_original),
        draws=batches(rules.grun_twin.output.rows, GRUN.twin.draws, SLOW_BATCH),
        published="resources/published/grun.csv",
    output:
        exhibits=exhibits("grun", tables="table2 last_experiment twin_parameters"),
        section=f"{RESULTS}/grun/application.section.json",
        audit=f"{RESULTS}/grun/audit_application.csv",
    log:
        f"{LOGS}/grun_application.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        original=GRUN.original is not None,
        quick=CONFIG.quick,
        code=code("grun_application.py"),
    script:
        "../scripts/grun_application.py"


rule grun:
    input:
        rules.grun_table1.output,
        rules.grun_population.output,
        rules.grun_application.output,
