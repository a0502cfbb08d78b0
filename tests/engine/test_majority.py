"""What one order hides: blocks that no list links, a Condorcet winner, a cycle."""

import itertools

import numpy as np
import pytest

import ranktool
from ranktool import Rankings
from ranktool.engine.blocks import count_blocks
from ranktool.engine.majority import majorities

ONE_ORDER = ["aggregate", "signal", "contrast", "impute"]


def ballots(**counts):
    return {f"{order}{n}": list(order) for order, count in counts.items() for n in range(count)}


def warned(command, data, **options):
    quick = {"imputations": 2, "resamples": 20} if command == "impute" else {}
    return " ".join(getattr(ranktool, command)(data, **quick, **options).warnings)


@pytest.mark.parametrize("command", ONE_ORDER)
def test_blocks_that_no_list_links_are_named(command):
    blocks = ballots(abc=4, def_=4)
    assert "2 groups that share no item" in warned(command, blocks, missing="unknown")
    assert "groups that" not in warned(command, blocks | ballots(cd=1), missing="unknown")


def test_blocks_of_a_chain_of_lists():
    chain = np.eye(9, 8, dtype=bool) | np.eye(9, 8, -1, dtype=bool)
    assert count_blocks(chain) == 1
    assert count_blocks(np.delete(chain, [2, 5], axis=1)) == 3
    assert count_blocks(chain[:, 1:]) == 1  # the first item is now in no list


@pytest.mark.parametrize("command", ONE_ORDER)
def test_a_condorcet_winner_that_does_not_lead_is_named(command):
    said = warned(command, ballots(abcd=60, bcda=40))
    assert "'a' beats every other item" in said and "'b' by 60 lists to 40" in said
    assert "Condorcet" not in warned(command, ballots(abcd=90, bcda=10))


def test_majorities_follow_the_weights():
    lists = {"x": list("abcd"), "y": list("bcda")}
    assert "60% of the weight to 40%" in warned("aggregate", lists, weights={"x": 3, "y": 2})
    assert "Condorcet" not in warned("aggregate", lists, weights={"x": 2, "y": 3})


@pytest.mark.parametrize("command", ONE_ORDER)
def test_a_cycle_is_called_a_cycle(command):
    said = warned(command, ballots(abc=35, bca=33, cab=32))
    assert "cycle: 'a' beats 'b' (67 lists to 33), 'b' beats 'c' (68 lists to 32)" in said
    assert "against the order" not in said


def test_small_elections_against_the_matrix_of_all_pairs():
    """With an odd number of full ballots, there is a Condorcet winner or else a cycle on top."""
    rng, seen = np.random.default_rng(0), set()
    for _ in range(200):
        keys = rng.random((5, 7))
        beats = (keys[:, None] < keys).sum(axis=2) > 3
        borda = keys.argsort(axis=0).argsort(axis=0).mean(axis=1)
        found = majorities(Rankings.from_keys(keys), borda)
        winners = np.flatnonzero(beats.sum(axis=1) == 4).tolist()
        leads_alone = winners == np.flatnonzero(borda == borda.min()).tolist()
        named = [found.condorcet.winner] if found.condorcet else []
        assert named == ([] if leads_alone else winners)
        assert bool(found.cycle) == (not winners)
        for win, then in itertools.pairwise([*found.cycle, *found.cycle[:1]]):
            assert beats[win.winner, win.loser] and win.loser == then.winner
        seen.add((bool(named), bool(found.cycle)))
    assert len(seen) == 3


def test_chance_majorities_among_many_items_raise_no_cycle():
    rng = np.random.default_rng(0)
    for lists in 3, 7, 15:
        keys = rng.normal(size=(2000, 1)) + rng.normal(size=(2000, lists))
        assert not majorities(Rankings.from_keys(keys), keys.mean(axis=1)).cycle
