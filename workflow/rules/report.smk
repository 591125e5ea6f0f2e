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
    params:
        config=CONFIG.model_dump(),
        quick=CONFIG.quick,
        code=code("report.py"),
    script:
        "../scripts/report.py"
