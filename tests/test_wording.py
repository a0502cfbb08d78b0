import pytest

import ranktool
from ranktool.messages.wording import percent
from tests.conftest import SAMPLES


@pytest.mark.parametrize(
    ("share", "shown"),
    [
        (0, "0%"),
        (0.003, "0.3%"),
        (0.00004, "0.004%"),
        (0.476, "48%"),
        (0.997, "99.7%"),
        (1, "100%"),
    ],
)
def test_a_part_is_never_rounded_to_none_or_all(share, shown):
    assert percent(share) == shown


def test_a_chance_short_of_the_level_is_not_rounded_up_to_it():
    assert [percent(chance, 0.95) for chance in (0.941, 0.948, 0.95)] == ["94%", "94.8%", "95%"]


def test_impute_reports_no_imputation_where_nothing_is_missing():
    result = ranktool.impute(SAMPLES / "bottles.csv")
    assert result.summary["share_imputed"] == 0
    assert "comes first" in result.finding
    assert "imputed" not in result.finding
