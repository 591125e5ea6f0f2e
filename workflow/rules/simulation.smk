GRID = CONFIG.simulation
CELLS = GRID.cells()


rule simulation_cell:
    output:
        rows=f"{RESULTS}/simulation/replicates/{{cell}}/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/simulation_cell/{{cell}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        cells=cells_in_pack(CELLS),
        starts=GRID.starts,
        extra=GRID.extra_segments,
        code=code("simulation_cell.py"),
    script:
        "../scripts/simulation_cell.py"


rule simulation_exhibits:
    input:
        rows=packed_batches(rules.simulation_cell, GRID.replications, CELLS, CELLS),
    output:
        exhibits=exhibits(
            "simulation",
            tables="selection paths classification coverage",
            figures="selection paths classification coverage",
            data="cells",
        ),
        section=f"{RESULTS}/simulation/simulation.section.json",
    log:
        f"{LOGS}/simulation_exhibits.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        grid=GRID.model_dump(),
        quick=CONFIG.quick,
        code=code("simulation_exhibits.py"),
    script:
        "../scripts/simulation_exhibits.py"


rule simulation:
    input:
        rules.simulation_exhibits.output,
