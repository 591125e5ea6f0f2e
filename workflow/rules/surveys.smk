rule survey_data:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits("surveys/{survey}", tables="data_columns"),
        section=f"{RESULTS}/surveys/{{survey}}/data.section.json",
    log:
        f"{LOGS}/survey_data/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **LIGHT,
    params:
        spec=reading_settings,
        ratings=lambda wildcards: list(SURVEYS[wildcards.survey].ratings),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        quick=CONFIG.quick,
        code=code("survey_data.py"),
    script:
        "../scripts/survey_data.py"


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
        section=f"{RESULTS}/surveys/{{survey}}/pls.section.json",
    log:
        f"{LOGS}/survey_pls/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=survey_settings("bootstrap target"),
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
        exhibits=segment_exhibits("fimix") + exhibits("surveys/{survey}", tables="cluster_paths"),
        section=f"{RESULTS}/surveys/{{survey}}/fimix.section.json",
    log:
        f"{LOGS}/survey_fimix/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=survey_settings(SEGMENT_KEYS),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_fimix.py"),
    script:
        "../scripts/survey_fimix.py"


rule survey_expost:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
        memberships=f"{RESULTS}/surveys/{{survey}}/tables/fimix_memberships.csv",
    output:
        exhibits=exhibits(
            "surveys/{survey}", tables="expost_ranking expost_profiles expost_regression"
        ),
        section=f"{RESULTS}/surveys/{{survey}}/expost.section.json",
    log:
        f"{LOGS}/survey_expost/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=survey_settings("permutations"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_expost.py"),
    script:
        "../scripts/survey_expost.py"


rule survey_groups:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits("surveys/{survey}", tables="groups_paths groups_differences"),
        section=f"{RESULTS}/surveys/{{survey}}/groups.section.json",
    log:
        f"{LOGS}/survey_groups/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=survey_settings("permutations"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_groups.py"),
    script:
        "../scripts/survey_groups.py"


rule survey_within:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=segment_exhibits("within"),
        section=f"{RESULTS}/surveys/{{survey}}/within.section.json",
    log:
        f"{LOGS}/survey_within/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=survey_settings(f"{SEGMENT_KEYS} within"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_within.py"),
    script:
        "../scripts/survey_within.py"


rule survey_dirichlet:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits(
            "surveys/{survey}",
            tables="dirichlet_index dirichlet_parameters dirichlet_regression dirichlet_fit",
            figures="dirichlet_weights dirichlet_residuals dirichlet_weight_checks dirichlet_scale_usage",
            data="dirichlet_respondents dirichlet_grid",
        ),
        section=f"{RESULTS}/surveys/{{survey}}/dirichlet.section.json",
    log:
        f"{LOGS}/survey_dirichlet/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=method_settings("dirichlet"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_dirichlet.py"),
    script:
        "../scripts/survey_dirichlet.py"


rule survey_styles:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits(
            "surveys/{survey}",
            tables="styles_comparison styles_selection styles_beliefs styles_thresholds styles_cross styles_profiles",
            figures="styles_map styles_beliefs styles_thresholds",
            data="styles_memberships styles_corrected styles_latent styles_coefficients",
        ),
        section=f"{RESULTS}/surveys/{{survey}}/styles.section.json",
    log:
        f"{LOGS}/survey_styles/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=method_settings("response_styles"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_styles.py"),
    script:
        "../scripts/survey_styles.py"


rule survey_gme:
    input:
        data=lambda wildcards: SURVEYS[wildcards.survey].data,
    output:
        exhibits=exhibits(
            "surveys/{survey}",
            tables="gme_paths gme_csi gme_parameters gme_stability",
            figures="gme_diagram",
            data="gme_scores",
        ),
        section=f"{RESULTS}/surveys/{{survey}}/gme.section.json",
    log:
        f"{LOGS}/survey_gme/{{survey}}.log",
    conda:
        ENVIRONMENT
    resources:
        **HEAVY,
    params:
        spec=method_settings("gme"),
        source=lambda wildcards: SURVEY_FILES[wildcards.survey],
        seed=CONFIG.seed,
        quick=CONFIG.quick,
        code=code("survey_gme.py"),
    script:
        "../scripts/survey_gme.py"


rule surveys:
    input:
        survey_outputs(),
