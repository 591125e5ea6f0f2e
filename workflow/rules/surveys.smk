rule survey_pls:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits(
            "surveys/{survey}",
            tables="""pls_paths pls_r_squared pls_total_effects pls_impact_performance
            pls_reliability pls_weights pls_loadings pls_cross_loadings pls_htmt
            pls_fornell_larcker pls_missing""",
            figures="path_diagram impact_performance",
            data="pls_scores",
        ),
        section=f"{RESULTS}/surveys/{{survey}}/pls.json",
    log:
        f"{LOGS}/survey_pls/{{survey}}.log",
    conda:
        ENVIRONMENT
    params:
        spec=survey_settings(*SEGMENT_KEYS),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_pls.py"),
    script:
        "../scripts/survey_pls.py"


rule survey_fimix:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits(
            "surveys/{survey}",
            tables="fimix_selection fimix_search fimix_paths fimix_segments",
            figures="fimix_criteria fimix_paths fimix_memberships",
            data="fimix_memberships fimix_all_paths fimix_all_segments fimix_starts",
        ),
        section=f"{RESULTS}/surveys/{{survey}}/fimix.json",
    log:
        f"{LOGS}/survey_fimix/{{survey}}.log",
    conda:
        ENVIRONMENT
    params:
        spec=survey_settings("bootstrap", "target"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_fimix.py"),
    script:
        "../scripts/survey_fimix.py"


rule surveys:
    input:
        survey_outputs(rules.survey_pls.output, rules.survey_fimix.output),
