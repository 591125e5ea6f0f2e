"""How the report names the paper."""

STUDY = "ringle"
CHAPTER = "Ringle, Wende and Will: FIMIX-PLS segmentation"
ABOUT = (
    "Segmentation for path models and unobserved heterogeneity: the finite mixture partial least "
    "squares approach. The version checked is an undated working paper; later versions may differ."
)
