import pytest
import yaml

from csatlab import InputError
from csatlab.pipeline.config import load_config, survey_name
from tests.surveys import ROOT


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("ringle.experiment.draw", 5, "unknown key 'ringle.experiment.draw'. Did you mean 'draws'"),
        ("ringle.experiment.draws", "many", "'ringle.experiment.draws' should be a valid integer"),
        ("ringle.experiment.draws", 0, "'ringle.experiment.draws' should be greater .* it is 0"),
        ("ringle", None, "'ringle' should hold keys"),
        ("seed", True, "'seed' should be a valid integer"),
        ("zzz", 1, "unknown key 'zzz'. The keys here are: seed, quick"),
        ("surveys", ["a/x.yaml", "b/X.yaml"], "two files named like 'a/x.yaml'"),
    ],
)
def test_a_bad_key_or_value_is_named_in_one_line(key, value, message):
    values = place = yaml.safe_load((ROOT / "config/config.yaml").read_text())
    *parents, last = key.split(".")
    for parent in parents:
        place = place[parent]
    place[last] = value
    with pytest.raises(InputError, match=message) as error:
        load_config(values)
    assert "\n" not in str(error.value)


def test_a_surveys_folder_name_is_safe():
    assert survey_name("../My Survey; $(x) {y}.yaml") == "my_survey_x_y_"
