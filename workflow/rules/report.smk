rule report:
    input:
        exhibits=[
            *rules.hahn.input,
            *rules.ringle.input,
            *rules.pena.input,
            *rules.grun.input,
            *rules.alnasser.input,
            *rules.simulation.input,
            *rules.surveys.input,
        ],
        audit=rules.audit.output.table,
        templates=sorted(map(str, (PACKAGE / "report" / "templates").iterdir())),
    output:
        page=f"{CONFIG.reports}/index.html",
    log:
        f"{LOGS}/report.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        config=CONFIG.model_dump(),
        commit=commit(),
        quick=CONFIG.quick,
        code=code("report.py"),
    script:
        "../scripts/report.py"


# The next two declare no output: they run when named, and never because of each other.
rule snapshot:
    input:
        exhibits=rules.report.input.exhibits,
        audit=rules.audit.output.table,
    log:
        f"{LOGS}/snapshot.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        folder=f"{CONFIG.reports}/snapshot",
        seed=CONFIG.seed,
        quick=CONFIG.quick,
    script:
        "../scripts/snapshot.py"


rule verify:
    input:
        exhibits=rules.report.input.exhibits,
        audit=rules.audit.output.table,
    log:
        f"{LOGS}/verify.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        folder=f"{CONFIG.reports}/snapshot",
        moved=f"{RESULTS}/verify.csv",
    script:
        "../scripts/verify.py"
