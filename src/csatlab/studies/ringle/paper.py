"""How the report names the paper, and its two parts."""

from csatlab.audit.published import Published

STUDY = "ringle"
CHAPTER = "Ringle, Wende and Will: FIMIX-PLS segmentation"
ABOUT = (
    "Segmentation for path models and unobserved heterogeneity: the finite mixture partial least "
    "squares approach. The version checked is an undated working paper; later versions may differ."
)


def of_experiment(published: Published, wanted: bool = True) -> Published:
    """The printed numbers that concern the experiment, or else all the others."""
    return {
        key: printed
        for key, printed in published.items()
        if (key[0] in ("table2", "table9") or key[1].startswith("Section 4")) == wanted
    }
