"""Ballots with a count, and ranks with 0 for none."""

from collections import Counter

import pytest

CAST = {"fig kiwi lime": 9, "lime fig kiwi": 2}


@pytest.mark.parametrize(
    "text",
    [
        "Votes,1st,2nd,3rd / 9,fig,kiwi,lime / 2,lime,fig,kiwi",
        "first choice,second choice,third choice,n / fig,kiwi,lime,9 / lime,fig,kiwi,2 / kiwi,fig,lime,0",
        "freq,fig,kiwi,lime / 9,1,2,3 / 2,2,3,1",
        "ballot,count / fig>kiwi>lime,9 / lime>fig>kiwi,2",
        "9:fig>kiwi>lime / 2:lime>fig>kiwi",
        "9: fig, kiwi, lime / 2: lime, fig, kiwi",
        "9x fig kiwi lime / 2x lime fig kiwi",
        "fig > kiwi > lime * 9 / lime > fig > kiwi * 2",
        '4 1 / -4 / 9 1 4 2 3 0 / (b7) 2 3 - 1 2 0 / 5 0 / 0 / "fig" / "kiwi" / "lime" / "out" / "Title"',
        '3 1 / 9 1 2 3 0 # most / 2 3 1 2 0 / 0 / "fig" "kiwi" "lime" "Title"',
    ],
)
def test_a_ballot_counts_as_often_as_it_was_cast(read, text):
    assert Counter(read(text).values()) == CAST


def test_a_column_that_may_count_is_asked_about(read):
    text = "Cast,1st choice,2nd choice,3rd choice / 9,fig,kiwi,lime / 2,lime,fig,kiwi"
    assert "--count-column Cast" in read.refusal(text)
    assert Counter(read(text, count_column="Cast").values()) == CAST
    assert len(read(text, ignore_columns="Cast")) == 2
    even = text.replace("9,", "61,").replace("2,l", "35,l")
    assert "may say how often" in read.refusal(even)


def test_numbers_that_only_number_the_ballots_count_nothing(read):
    assert len(read("n,1st,2nd / 1,a,b / 2,b,a / 3,a,c")) == 3
    assert len(read("number,1st,2nd / 20190123,a,b / 20170456,b,a / 20180789,a,c")) == 3
    assert len(read("1: a > b / 2: b > a / 3: a > b")) == 3


def test_ids_with_a_colon_are_no_ballots(read):
    ids = "1:100A>G / 2:250C>T / 7:31G>A"
    assert read({"x.txt": ids, "y.txt": ids})["x"] == "1:100A>G 2:250C>T 7:31G>A"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('2 1 / 3 1 5 0 / 0 / "a" / "b"', "line 2: '3 1 5 0' is no ballot"),
        ('2 1 / 1.5 1 2 0 / 0 / "a" / "b"', "a whole count"),
        ("2 1 / 3 1 2 0", "cut short"),
        ('2 1 / 99999999999 1 2 0 / 0 / "a" / "b"', "--max-lists"),
    ],
)
def test_damaged_blt(read, text, cause):
    assert cause in read.refusal({"votes.blt": text})


def test_ties_in_blt(read):
    assert read('3 1 / 1 1=3 2 0 / 1 2 0 / 0 / "a" / "b" / "c"') == {
        "voter1": "a=c b",
        "voter2": "b",
    }


def test_a_damaged_line_of_withdrawals_is_no_crash(read):
    text = '3 1 / -8-8 / 4 1 2 0 / 0 / "a" / "b" / "c" / "title"'
    assert "is no ballot" in read.refusal(text, format="blt")


def test_a_count_must_be_whole(read):
    text = "k,1st,2nd / 2.5,a,b / 1,b,a"
    assert "line 2, column 'k': a count must be" in read.refusal(text, count_column="k")


def test_a_count_is_never_lost_to_a_thousands_mark_or_a_gap(read):
    assert len(read("count;1st;2nd / 1.200;a;b / 3;b;a / 1,001;a;c")) == 2204
    assert "line 2, column 'count'" in read.refusal("count,1st,2nd / #DIV/0!,a,b / 2,b,a / 3,a,c")
    assert "line 3, column 'count'" in read.refusal("count,1st,2nd / 9,a,b / ,b,a / 2,a,c")


def test_ballots_of_one_name_are_no_titles(read):
    assert len(read("a / a / b,a / a,c / c,b", transpose=True)) == 5


def test_zero_among_ranks_is_not_the_top(read):
    table = "item,x,y / a,1,0 / b,2,1 / c,0,2 / d,0,3"
    assert "Try: --missing below" in read.refusal(table)
    assert read(table, missing="below") == {"x": "a b", "y": "b c d"}
    assert read(table, best="high")["x"] == "b a c=d"
    assert "0 may be the top" in read.refusal(table, best="low")
    assert read(table, best="table=low")["x"] == "c=d a b"


def test_ranks_that_start_at_zero_keep_their_top(read):
    assert read("item,x,y / a,0,1 / b,1,0 / c,2,2", best="low", missing="below")["x"] == "a b c"


def test_a_point_in_a_count_marks_decimals_beside_commas(read):
    assert len(read("count,1st,2nd / 9.000,a,b / 2.000,b,a")) == 11
    assert "a count must be" in read.refusal("count,1st,2nd / 1.250,a,b / 2,b,a")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Lot,1st choice,2nd choice / 2,a,b / 3,b,a / 31,a,c", "'Lot' may say how often each row"),
        ("31,3,2 / a,b,c / b,c,b / c,a,a", "write them as '31 voters'"),
        (
            "ballot,item,rank,count / 1,a,1,31 / 1,b,2,31 / 2,b,1,3 / 2,a,2,3",
            "'count' may say how often each row counts",
        ),
    ],
)
def test_what_may_be_a_count_is_never_passed_over(read, text, said):
    assert said in read.refusal(text)


def test_a_negative_mark_is_never_the_top(read):
    table = "item,x,y / a,1,-99 / b,2,1 / c,-99,2"
    assert read(table, missing="below") == {"x": "a b", "y": "b c"}
    assert "Try: --missing below" in read.refusal(table, best="low")


def test_years_after_names_are_no_counts(read):
    films = "a (1979) > b (1995) > c (2001) / b (1995) > a (1979) > c (2001) / c (2001) > b (1995) > a (1979)"
    assert len(read(films)) == 3


def test_a_winner_beside_the_places_does_not_stop_them_being_read(read):
    races = "race,1st,2nd,3rd,winner / r1,a,b,c,a / r2,b,a,c,b / r3,a,c,b,a"
    assert read(races) == {"r1": "a b c", "r2": "b a c", "r3": "a c b"}


def test_ranks_under_numbered_choices_get_a_question(read):
    table = "voter,Choice 1,Choice 2,Choice 3 / v1,3,1,2 / v2,3,1,2 / v3,3,2,1 / v4,1,3,2"
    assert "may be ranks, or the names" in read.unclear(table)
    assert read(table, transpose=True, layout="lists")["v1"] == "3 1 2"
    assert read(table, transpose=True, layout="wide")["v1"] == "Choice 2 Choice 3 Choice 1"
    assert not read.warnings
    places = table.replace("Choice 1,Choice 2,Choice 3", "1st,2nd,3rd")
    assert read(places)["v1"] == "3 1 2"
    assert read(places, transpose=True, layout="wide")["v1"] == "2nd 3rd 1st"


_NAME_COMMENTS = '# ALTERNATIVE NAME 1: a / # ALTERNATIVE NAME 2: "b" / # ALTERNATIVE NAME 3: c'


@pytest.mark.parametrize("name", ["votes.blt", "votes.txt"])
@pytest.mark.parametrize(
    ("text", "first"),
    [
        ('3 1 / [tie 3 2 1] / 1 1 2 3 0 / 1 3 1 0 / 0 / "a" / "b" / "c" / "t"', "a b c"),
        ('3 1 / [withdrawn 2] / 1 1 2 3 0 / 1 3 1 0 / 0 / "a" / "b" / "c" / "t"', "a c"),
        ('3 1 [tie 1 2 3] [withdrawn 2] / 1 1 2 3 0 / 1 3 1 0 / 0 / "a" / "b" / "c"', "a c"),
        (f'{_NAME_COMMENTS} / 3 1 / 1 1 2 3 0 / 1 3 1 0 / 0 / "a" / "b" / "c" / "t"', "a b c"),
        (f'3 1 / 1 1 2 3 0 / 1 3 1 0 / 0 / {_NAME_COMMENTS} / "t"', "a b c"),
    ],
)
def test_options_and_comments_in_blt(read, name, text, first):
    assert read({name: text}) == {"voter1": first, "voter2": "c a"}


@pytest.mark.parametrize("name", ["votes.blt", "votes.txt"])
@pytest.mark.parametrize("zero", ["", " 0"])
@pytest.mark.parametrize(
    "names",
    [
        '"a" "b" "c" / "title" / "source"',
        '"a" "b" / "c" / "title"',
        '"a" "Red" / "b" / "c" "Blue" / "title"',
    ],
)
def test_blt_without_closing_zeros_or_with_several_names_on_a_line(read, name, zero, names):
    text = f"3 1 / 1 2 3 1{zero} / 1 3 1{zero} / 0 / {names}"
    assert read({name: text}) == {"voter1": "b c a", "voter2": "c a"}


def test_ballots_that_could_be_read_two_ways_are_refused(read):
    assert "is no ballot" in read.refusal({"a.blt": '2 1 / 1 2 / 1 0 / 0 / "a" / "b"'})
    assert "--format blt" in read.refusal("1: a > b / 2: b > a")
    assert len(read("1: a > b / 2: b > a", format="blt")) == 3


def test_a_count_in_full_width_digits(read):
    assert len(read("count,1st,2nd / \uff11\uff12,fig,kiwi / 3,kiwi,fig")) == 15
