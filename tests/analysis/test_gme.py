import pandas as pd

import csatlab as cl
from csatlab.analysis.gme import analyse_gme
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec
from tests.surveys import BLOCKS, block_data


def test_pls_beside_gme_has_the_scheme_of_the_path_model(tmp_path):
    (data := block_data(0)).to_csv(file := tmp_path / "data.csv", index=False)
    model, gme = {"syntax": BLOCKS, "scheme": "centroid"}, {"resamples": 2, "starts": 1}
    spec = SurveySpec.model_validate({"data": str(file), "path_model": model, "gme": gme})
    analysis = analyse_gme(load_survey(spec), 1)
    pd.testing.assert_frame_equal(analysis.pls.paths, cl.fit_pls(data, BLOCKS, "centroid").paths)
