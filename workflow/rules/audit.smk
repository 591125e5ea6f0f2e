rule audit:
    input:
        parts=[
            rules.hahn_audit.output.audit,
            rules.ringle_experiment.output.audit,
            rules.ringle_survey.output.audit,
        ],
    output:
        table=f"{RESULTS}/audit.csv",
    log:
        f"{LOGS}/audit.log",
    conda:
        ENVIRONMENT
    params:
        quick=CONFIG.quick,
        code=code("audit.py"),
    script:
        "../scripts/audit.py"
