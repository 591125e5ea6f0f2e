ALNASSER = CONFIG.alnasser
ALNASSER_CELLS = {name: cell.model_dump() for name, cell in ALNASSER.cells().items()}


rule alnasser_cell:
    output:
        rows=f"{RESULTS}/alnasser/replicates/{{cell}}/{{first}}-{{last}}.csv",
    log:
        f"{LOGS}/alnasser_cell/{{cell}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        seed=CONFIG.seed,
        cells=cells_in_pack(ALNASSER_CELLS),
        code=code("alnasser_cell.py"),
    script:
        "../scripts/alnasser_cell.py"


rule alnasser_audit:
    input:
        rows=alnasser_rows(ALNASSER.table_cells()),
        published="resources/published/alnasser.csv",
    output:
        exhibits=exhibits(
            "alnasser",
            tables="table1 table2 mse mse_own_scale regularity",
            figures="mse mse_common figure1 figure2 example example_csi",
        ),
        section=f"{RESULTS}/alnasser/tables.section.json",
        audit=f"{RESULTS}/alnasser/audit_part.csv",
    log:
        f"{LOGS}/alnasser_audit.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        seed=CONFIG.seed,
        config=ALNASSER.model_dump(),
        quick=CONFIG.quick,
        code=code("alnasser_audit.py"),
    script:
        "../scripts/alnasser_audit.py"


rule alnasser_supports:
    input:
        rows=alnasser_rows(ALNASSER.grid_cells()),
    output:
        exhibits=exhibits("alnasser", tables="supports", figures="supports", data="supports_cells"),
        section=f"{RESULTS}/alnasser/supports.section.json",
    log:
        f"{LOGS}/alnasser_supports.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        config=ALNASSER.model_dump(),
        quick=CONFIG.quick,
        code=code("alnasser_supports.py"),
    script:
        "../scripts/alnasser_supports.py"


rule alnasser:
    input:
        rules.alnasser_audit.output,
        rules.alnasser_supports.output,
