"""The job that judges the paper's claims."""

import pandas as pd

from heavytail.analysis.claims.claim import Evidence
from heavytail.analysis.claims.table import claims_tables


def judge_claims(
    direction: str, mi_data: str, own_operators: list[str], **tables: pd.DataFrame
) -> tuple[pd.DataFrame, ...]:
    return claims_tables(Evidence(tables, direction, mi_data, own_operators))
