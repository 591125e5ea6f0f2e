import numpy as np
import pandas as pd
import pytest

import csatlab as cl
from tests.surveys import ROOT, bundled

CLEAN = "a,é b,city\n1,2.5,Köln\n-99,3,\n"
EXPECTED = pd.DataFrame({"a": [1, np.nan], "é b": [2.5, 3], "city": ["Köln", np.nan]})


def read(tmp_path, content, name="data.csv", missing=(-99,)):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return cl.read_survey(path, missing=missing)


def test_agrees_with_pandas_on_a_bundled_survey():
    ours = cl.read_survey(ROOT / "resources/surveys/corporate_reputation.csv", missing=[-99])
    pd.testing.assert_frame_equal(ours, bundled("corporate_reputation")[0].astype(float))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("-", "−"),
        "sep=,\n" + CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        "a;é b;city\n1;2,5;Köln\n-99,0;3;NA\n",
        '\n a , é b,"city",\n1, 2.5 ,"Köln",\n,,,\n-99.0,3,n/a,\n',
    ],
)
def test_files_as_users_save_them_read_alike(tmp_path, content):
    pd.testing.assert_frame_equal(read(tmp_path, content), EXPECTED, check_dtype=False)


@pytest.mark.parametrize("missing", ["Don't know", ["don't know"]])
def test_a_missing_code_may_be_text(tmp_path, missing):
    assert read(tmp_path, "a\n1\nDon't know\n", missing=missing)["a"].sum() == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of data"),
        ("a,b\n", "no rows of data"),
        ("Our survey,,\na,b,c\n1,2,3\n", "row 1 names few of the columns"),
        ("a,b,a\n1,2,3\n", "columns 1 and 3 are both named 'a'"),
        ("a,b\n1,2\n1,2,3\n", "row 3 has 3 cells"),
        ("a,b\n1,2\n1\n", "row 3 has 1 cells"),
        ('a,b\n1,"2\n3,4\n', "quote"),
        (CLEAN.encode("cp1252"), "not in UTF-8"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_name(tmp_path, content, message):
    with pytest.raises(cl.InputError, match=f"data.csv.*{message}"):
        read(tmp_path, content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(cl.InputError, match=r"none\.csv: cannot be read"):
        cl.read_survey(tmp_path / "none.csv")
