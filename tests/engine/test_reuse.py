from dataclasses import replace
from unittest.mock import Mock

import pytest
from pandas.testing import assert_frame_equal

import ranktool
from benchmarks.simulated import noisy_lists
from ranktool.engine.signal import model, reuse


@pytest.fixture
def fits(monkeypatch):
    monkeypatch.setattr(model, "fit_ep", Mock(wraps=model.fit_ep))
    return model.fit_ep


def test_three_analyses_share_one_fit_and_no_table_changes(fits):
    data = noisy_lists(0, 30, [0.5] * 6, top=20)[0]

    def tables():
        return (
            ranktool.signal(data).table,
            ranktool.bootstrap(data).table,
            ranktool.groups(data).tables["signal"],
        )

    with reuse.reusing_fits():
        shared = tables()
    assert fits.call_count == 1
    for one, alone in zip(shared, tables(), strict=True):
        assert_frame_equal(one, alone, check_exact=True)
    assert fits.call_count == 4


def test_other_lists_or_settings_are_fitted_anew_and_other_names_are_kept(fits):
    data = noisy_lists(0, 30, [0.3, 0.5, 1, 2])[0]
    with reuse.reusing_fits():
        ranktool.signal(data)
        renamed = ranktool.signal(replace(data, names=[f"x{i}" for i in range(30)]), influence=True)
        assert fits.call_count == 1
        ranktool.signal(data, equal_noise=True)
        ranktool.signal(noisy_lists(1, 30, [0.3, 0.5, 1, 2])[0])
        ranktool.signal(replace(data, categories=("a", "a", "b", "c")))
    assert fits.call_count == 4
    assert renamed.table.item.str.startswith("x").all()
