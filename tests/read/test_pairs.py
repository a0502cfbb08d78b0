import pytest

import ranktool


def inspected(tmp_path, text, **options):
    (path := tmp_path / "games.csv").write_text(text.replace(" / ", "\n") + "\n")
    table = ranktool.inspect(path, **options).table
    return {row.item: (row.wins, row.ties, row.losses) for row in table.itertuples()}


def games(header, *outcomes):
    """p beats q, r loses to p, q and r tie, and p beats r."""
    sides = "p,q", "r,p", "q,r", "p,r"
    return " / ".join([header, *map(",".join, zip(sides, outcomes, strict=True))])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (games("left,right,winner", "left", "right", "tie", "left"), {}),
        (games("model_a,model_b,winner", "model_a", "model_b", "tie (bothbad)", "model_a"), {}),
        (games("one,two,liked", "p", "p", "draw", "p"), {}),
        (games("x,y,preference", "A", "B", "tie", "A"), {}),
        (games("White,Black,Result", "1-0", "0-1", "1/2-1/2", "1-0"), {}),
        (games("HomeTeam,AwayTeam,FTR", "H", "A", "D", "H"), {}),
        (games("HomeTeam,AwayTeam,FTHG,FTAG", "2,0", "1,3", "1,1", "1,0"), {}),
        (games("team1,team2,score1,score2", "2,0", "1,3", "1,1", "1,0"), {}),
        (games("team1,team2,score1,score2", "0,2", "3,1", "1,1", "0,1"), {"best": "low"}),
        (games("team,opponent,result", "W", "L", "D", "W"), {}),
        (games("a,b,outcome", "1", "0", "0.5", "1"), {}),
        (games("a,b,winner", "1", "2", "0", "1"), {}),
        (
            games(
                "model_a,model_b,winner_model_a,winner_model_b,winner_tie",
                "1,0,0",
                "0,1,0",
                "0,0,1",
                "1,0,0",
            ),
            {},
        ),
        (
            games("u,v,s,t", "2,0", "1,3", "1,1", "1,0"),
            {"pair_columns": "u,v", "pair_scores": "s,t"},
        ),
        (games("u,v,w", "a", "b", "tie", "a"), {"winner_column": "w"}),
    ],
)
def test_the_ways_to_write_a_game(tmp_path, text, options):
    assert inspected(tmp_path, text, **options) == {"p": (3, 0, 0), "q": (0, 1, 1), "r": (0, 1, 2)}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("winner,loser / p,q / p,q / q,r", {}),
        ("loser_name,winner_name,loser_hand,winner_hand / q,p,L,R / q,p,L,R / r,q,R,L", {}),
        ("winner,loser,count / p,q,2 / q,r,1 / r,p,0", {}),
        ("u,v / p,q / p,q / q,r", {"layout": "pairs"}),
    ],
)
def test_the_winner_may_come_first(tmp_path, text, options):
    assert inspected(tmp_path, text, **options) == {"p": (2, 0, 0), "q": (1, 0, 2), "r": (0, 0, 1)}


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("p,q,maybe", "line 6, column 'winner': the outcome 'maybe' is unknown"),
        ("p,q,r", "line 6, column 'winner': the outcome 'r' is unknown"),
        ("p,q,", "line 6, column 'winner': the outcome is missing"),
        ("q,q,left", "line 6: 'q' is compared with itself"),
        ("p,,left", "line 6, column 'right': this side has no name"),
    ],
)
def test_a_bad_game_is_named_by_its_line(tmp_path, row, said):
    with pytest.raises(ranktool.InputError, match=said):
        inspected(
            tmp_path, games("left,right,winner", "left", "right", "tie", "left") + " / " + row
        )


def test_zero_and_one_alone_do_not_say_who_won(tmp_path):
    with pytest.raises(ranktool.InputError, match="the outcome '1' is unknown"):
        inspected(tmp_path, games("x,y,label", "1", "0", "0", "1"), winner_column="label")
    assert inspected(tmp_path, games("home,away,home_win", "1", "0", "0", "1"))["p"] == (3, 0, 0)


def test_lists_of_names_that_repeat_each_other_are_no_games():
    lists = {"x": list("abc"), "y": list("bca"), "result": list("abc")}
    assert len(ranktool.read_rankings(lists).lists) == 3


def test_transposed_games_are_still_lists(tmp_path):
    (path := tmp_path / "games.csv").write_text("p,q\np,r\nq,r\nr,p\n")
    assert len(ranktool.read_rankings(path, transpose=True, missing="unknown").lists) == 4


def test_winners_that_are_not_understood_make_no_lists(tmp_path):
    with pytest.raises(ranktool.InputError, match="it is unclear which won"):
        inspected(tmp_path, games("x,y,winner", "links", "rechts", "links", "links"))
