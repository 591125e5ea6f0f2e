"""SPSS and Stata files, with their labels. Values that they declare missing become gaps."""

from pathlib import Path

import pandas as pd
import pyreadstat

from csatlab import limits
from csatlab.errors import InputError
from csatlab.survey.formats.sheet import Sheet, check_shape


def read_labelled(path: Path, encoding: str | None) -> Sheet:
    stata = path.suffix.lower() == ".dta"
    read = pyreadstat.read_dta if stata else pyreadstat.read_sav
    try:
        about = read(str(path), metadataonly=True, encoding=encoding)[1]
        columns = max(about.number_columns, 1)
        check_shape(path, about.number_rows or 0, columns)
        most = min(limits.ROWS, limits.CELLS // columns) + 1  # some files do not state their rows
        cells, about = read(
            str(path), encoding=encoding, row_limit=0 if about.number_rows else most
        )
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
        raise InputError(
            f"{path}: it cannot be read as {'a Stata' if stata else 'an SPSS'} file ({error}). "
            "Save it again, or give its encoding."
        ) from None
    check_shape(path, *cells.shape)
    if cells.empty:
        raise InputError(f"{path}: there are no rows of data.")
    return Sheet(
        cells.set_axis(pd.RangeIndex(1, len(cells) + 1, name="row")),
        questions={name: text for name, text in about.column_names_to_labels.items() if text},
        labels=about.variable_value_labels,
    )
