"""One table with a row for every respondent in the data file."""

from collections.abc import Iterable

import pandas as pd

from csatlab.report.cells import LOG_PROBABILITY
from csatlab.report.section import Section, Table
from csatlab.survey.load import Survey

PREFIXES = {
    "pls_scores": "pls_",
    "fimix_memberships": "fimix_",
    "within_memberships": "within_",
    "dirichlet_respondents": "dirichlet_",
    "styles_memberships": "styles_",
    "styles_corrected": "corrected_",
    "gme_scores": "gme_",
}
"""The tables that it joins. Each begins with the data file's row numbers."""


def respondents_table(survey: Survey, sections: Iterable[Section]) -> Table:
    parts = [] if survey.ids is None else [survey.ids.to_frame()]
    for table in (exhibit for section in sections for exhibit in section.exhibits):
        if isinstance(table, Table) and table.name in PREFIXES:
            own = table.frame.iloc[:, 1:].set_axis(table.frame.iloc[:, 0])
            own = own.loc[:, ~own.columns.str.startswith(LOG_PROBABILITY)]
            gappy = own.astype(
                {
                    name: {"i": "Int64", "b": "boolean"}[kind.kind]
                    for name, kind in own.dtypes.items()
                    if kind.kind in "ib"
                }
            )
            parts.append(gappy.add_prefix(PREFIXES[table.name]))
    frame = pd.concat([part.reindex(survey.data.index) for part in parts], axis=1)
    note = "Cells are empty where an analysis dropped the row."
    return Table(
        "respondents",
        "Each respondent's results",
        frame.reset_index(allow_duplicates=True),
        note,
        shown=False,
    )
