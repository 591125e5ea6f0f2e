rule audit:
    input:
        parts=[rules.ringle_experiment.output.audit],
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
