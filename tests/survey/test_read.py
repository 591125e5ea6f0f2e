import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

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
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("1,", "1 - Strongly disagree,").replace(",3,", ",Neither (3),"),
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
        ("a,,,\n1,2,3,4\n", "row 1 names few of the columns"),
        ("id,b\n1,2\n2,4\nMean,3\n", "row 4 begins with 'Mean'"),
        ("3,4,3\n1,2,3\n", "Add a row of column names"),
        ("a,b,a\n1,2,3\n", "columns 1 and 3 are both named 'a'"),
        ("a,b\n1,2\n1,2,3\n", "row 3 has 3 cells"),
        ("a,b\n1,2\n1\n", "row 3 has 1 cells"),
        ('a,b\n1,"2\n3,4\n', "quote"),
        ("a,город\n1,2\n".encode("cp1251"), "line 1: the text is not in utf-8. Give its code page"),
        (CLEAN.encode() + "2,2,Köln\n".encode("cp1252"), "line 4: the text is not in utf-8"),
        (b"PK\x03\x04 and then nonsense", "workbook cannot be opened"),
        ("," * 10_001 + "x\n", "more than 10,000 columns"),
        ("a\n" + "1\n" * 1_000_001, "more than 1,000,000 rows"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_a_doubtful_file_is_refused_with_its_name(tmp_path, content, message):
    with pytest.raises(cl.InputError, match=f"data.csv.*{message}"):
        read(tmp_path, content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(cl.InputError, match=r"none\.csv: cannot be read"):
        cl.read_survey(tmp_path / "none.csv")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (CLEAN.encode("cp1252"), "read as Windows-1252. If 'é' in line 1"),
        (
            "Our survey, spring\nExported:\n\n" + CLEAN.replace(",", ";").replace(".", ","),
            "Row 4 was taken",
        ),
        ("Our survey,,\n,Ratings,Person\n" + CLEAN, "Row 3 was taken as the header"),
        (
            CLEAN.replace(
                "\n",
                '\n"Good, or?",Cheap?,Where?\n'
                + ",".join(['"{""ImportId"":""QID1""}"'] * 3)
                + "\n",
                1,
            ),
            "describes the columns",
        ),
    ],
)
def test_what_had_to_be_assumed_is_said(tmp_path, content, said):
    with pytest.warns(UserWarning, match=said):
        pd.testing.assert_frame_equal(read(tmp_path, content), EXPECTED, check_dtype=False)


def test_a_named_code_page_and_aliases_and_worded_answers(tmp_path):
    (file := tmp_path / "forms.csv").write_bytes(
        "Довольны ли вы?,b\n Вполне,1\n ничуть ,2\n".encode("cp1251")
    )
    data = cl.read_survey(
        file,
        encoding="cp1251",
        columns={"sat": "довольны  ли вы?"},
        answers={"вполне": 2, "Ничуть": 1},
    )
    assert data.to_dict("list") == {"sat": [2, 1], "b": [1, 2]}


def test_an_undeclared_code_is_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="'99' in column 'b', row 3, looks like a code"):
        read(tmp_path, "a,b\n50,1\n99,99\n70,7\n")


@pytest.mark.parametrize(
    "cells", [["18 - 24", "25 - 34"], ["1 - yes", "1 - no"], ["5 or more", "2024-01-02"]]
)
def test_text_that_only_begins_with_a_number_stays_text(tmp_path, cells):
    assert list(read(tmp_path, "\n".join(["a", *cells]))["a"]) == cells


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(
    rows=st.lists(
        st.lists(st.sampled_from([1, 7, 2.5, -3.25, np.nan]), min_size=2, max_size=2), min_size=1
    ),
    dialect=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ",")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from(["", "Survey 2024\n\n"]),
)
def test_what_pandas_writes_reads_back(tmp_path_factory, rows, dialect, encoding, title):
    frame = pd.DataFrame(rows, columns=["größe, so", "b;c"], dtype=float).assign(n=1.0)
    text = title + frame.to_csv(index=False, sep=dialect[0], decimal=dialect[1])
    pd.testing.assert_frame_equal(
        read(tmp_path_factory.getbasetemp(), text.encode(encoding)), frame
    )
