from itertools import combinations

import pandas as pd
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
        (games("White,Black,Result", "1 \u2013 0", "0:1", "½ \u2014 ½", "1\u22120"), {}),
        (games("Team 1,Team 2,FT", "2-0", "1-3", "1-1", "10-9"), {}),
        (games("model_a,model_b,winner", "A", "B", "Draw (judges split)", "A"), {}),
        (games("model_a,model_b,a_won,b_won", "TRUE,FALSE", "no,yes", "no,no", "true,false"), {}),
        (games("left,right,right_won", "0", "1", "0.5", "0"), {}),
        ("Visitor,PTS,Home,PTS / p,99,q,80 / r,70,p,71 / q,9,r,9 / p,2,r,1", {}),
        ("x1,x2,wins1,wins2,draws,games / p,q,1,0,0,1 / r,p,0,2,0,2 / q,r,0,0,1,1", {}),
        ("u,v,s,t,ties / p,q,1,0,0 / r,p,0,2,0 / q,r,0,0,1", {"pair_wins": "s,t"}),
        (games("Weiss,Schwarz,Ergebnis", "1-0", "0-1", "½-½", "1-0"), {}),
        (games("Home,Away,Score", "2:1 (0:1)", "0:1 (0:0)", "(4) 1:1 (3)", "1:0"), {}),
        (games("model_a,model_b,a_wins,tie", "1,0", "0,0", "0,1", "1,0"), {}),
        ("winner,loser,draw / p,q,false / p,r,false / q,r,true / p,r,false", {}),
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


@pytest.mark.parametrize(
    "text",
    [
        games("home,away,home_goals,away_goals", "2,0", "1,3", "1,1", "1,0") + " / p,s,NA,NA",
        games("White,Black,Result", "1-0", "0-1", "1/2-1/2", "1-0") + " / s,p,*",
        games("Home,Away,Score", "2-0", "0-1", "0-0", "1-0") + " / s,,Postponed",
        games("left,right,winner", "left", "right", "tie", "left") + " / p,s,",
    ],
)
def test_a_game_that_is_not_yet_played_is_left_out(tmp_path, text):
    assert inspected(tmp_path, text) == {"p": (3, 0, 0), "q": (0, 1, 1), "r": (0, 1, 2)}
    (said,) = ranktool.inspect(tmp_path / "games.csv").warnings
    assert "left out 1 game with no result, from line 6" in said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("left,right,winner / ,q,left / ,p,right / ,q,left", "column 'left': every cell is empty"),
        ("home,away,hg,ag / ,q,1,0 / ,p,2,2 / ,q,0,3", "column 'home': every cell is empty"),
        (games("home,away,hg,ag", "2,0", "1,", "1,1", "1,0"), "line 3, column 'ag': there is no"),
        (games("a,b,winner_x,winner_y", "p,p", "p,r", "q,q", "p,p"), "name different winners"),
        (games("winner,loser,weight", "1", "3", "2", "2"), "'weight' may say how often"),
    ],
)
def test_a_fault_or_doubt_names_its_column(tmp_path, text, said):
    with pytest.raises(ranktool.InputError, match=said):
        inspected(tmp_path, text)


def test_the_odds_beside_football_results_are_neither_data_nor_outcomes(tmp_path):
    rows = "E0,1/8/24,p,q,2,0,H,1.5,.6 / E0,8/8/24,q,p,1,3,A,2.1,.4"
    text = f"Div,Date,HomeTeam,AwayTeam,FTHG,FTAG,FTR,B365>2.5,prob_home_win / {rows}"
    assert inspected(tmp_path, text) == {"p": (2, 0, 0), "q": (0, 0, 2)}
    assert not ranktool.inspect(tmp_path / "games.csv").warnings


def ratings(table, **options):
    found = ranktool.signal(table, order_effect=False, **options).table
    return found.set_index("item").rating.to_dict()


def test_wins_count_as_that_many_games():
    rows = [("p", "q", 7, 3), ("q", "r", 5, 5), ("r", "p", 0, 4)]
    spelt_out = [(a, b, side) for a, b, won, lost in rows for side in [a] * won + [b] * lost]
    wins = pd.DataFrame(rows, columns=["u", "v", "s", "t"])
    assert ratings(wins, pair_columns="u,v", pair_wins="s,t") == pytest.approx(
        ratings(pd.DataFrame(spelt_out, columns=["u", "v", "winner"]))
    )


def test_a_count_multiplies_the_wins_unless_it_is_their_total(tmp_path):
    def table(heading, first, second):
        return f"u,v,s,t,draws,{heading} / p,q,2,1,1,{first} / q,r,3,0,0,{second}"

    wins = {"pair_columns": "u,v", "pair_wins": "s,t"}
    counted = inspected(tmp_path, table("count", 10, 2), count_column="count", **wins)
    assert counted == {"p": (20, 10, 10), "q": (16, 10, 20), "r": (0, 0, 6)}
    with pytest.raises(ranktool.InputError, match="'count' may say how often"):
        inspected(tmp_path, table("count", 10, 2), **wins)

    once = {"p": (2, 1, 1), "q": (4, 1, 2), "r": (0, 0, 3)}
    assert inspected(tmp_path, table("count", 1, 1), count_column="count", **wins) == once
    for heading, *totals in ("count", 4, 3), ("n", 3, 3), ("games", 6, 4):
        assert inspected(tmp_path, table(heading, *totals), **wins) == once
        for option in "count_column", "weight_column":
            with pytest.raises(ranktool.InputError, match="the wins count those already"):
                ranktool.signal(tmp_path / "games.csv", **wins, **{option: heading})


@pytest.mark.parametrize("heading", ["outcome", "prob_a_wins", "prob_b_wins"])
def test_the_models_own_chances_give_its_ratings_back(heading):
    true = {"p": 1150, "q": 1020, "r": 930, "s": 900}
    table = pd.DataFrame(combinations(true, 2), columns=["item_a", "item_b"])
    chances = 1 / (1 + 10 ** ((table.item_b.map(true) - table.item_a.map(true)) / 400))
    table[heading] = 1 - chances if "_b_" in heading else chances
    assert ratings(table, method="bradley-terry") == pytest.approx(true, abs=0.1)
