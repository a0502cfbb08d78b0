import gzip

import numpy as np
import pandas as pd
import pytest

import ranktool

DATA = "gene,s1,s2,s3,s4,s5\na,1,2,8,9,7\nb,5,1,4,2,3\nc,1,3,2,5,4\n"
ROWS = "id,a,b,c\ns5,7,3,4\ns1,1,5,1\ns2,2,1,3\ns3,8,4,2\ns4,9,2,5\n"
OUTCOME = "sample,class\ns1,no\ns2,no\ns3,yes\ns4,yes\ns5,yes\n"


@pytest.fixture
def rank(cli, read):
    def run(data=DATA, outcome=OUTCOME, *options):
        return cli(
            "rank",
            read.write("data.csv", data),
            "--outcome",
            read.write("outcome.csv", outcome),
            *options,
        )

    return run


@pytest.mark.parametrize(
    ("data", "outcome"),
    [
        (ROWS, OUTCOME),
        (DATA, OUTCOME.partition("\n")[2]),
        (DATA, "s5 1\ns4 1\ns3 1\ns2 0\ns1 0"),
        (DATA, "s5\t+\ns4\t+\ns3\t+\ns2\t-\ns1\t-"),
        (DATA.replace("s", ""), OUTCOME.replace("\ns", "\n")),
        (
            DATA.removeprefix("gene,"),
            gzip.compress(OUTCOME.replace(",", ";").encode("utf-16"), mtime=0),
        ),
    ],
)
def test_samples_are_matched_by_name_however_they_were_saved(rank, data, outcome):
    done = rank(data, outcome)
    assert done.stdout == "item\twelch\na\t1\nb\t3\nc\t2\n"
    assert "Warning" not in done.stderr


@pytest.mark.parametrize(
    ("data", "outcome", "options", "code", "said"),
    [
        (DATA, OUTCOME.replace("s5,yes\n", ""), [], 0, "left out 1 sample with no outcome"),
        (DATA, OUTCOME.replace("s5,yes", "s5,NA"), [], 0, "left out 1 sample with no outcome"),
        (DATA, OUTCOME + "s6,no", [], 0, "no data for 1 sample ('s6')"),
        (DATA, OUTCOME.replace("no", "yes"), [], 2, "Add samples of another class"),
        (DATA, OUTCOME.replace("s5,yes", "s5,maybe"), [], 2, "'maybe', 'no', 'yes'"),
        (DATA, "s1,1\ns2,1\ns3,2\ns4,3\ns5,3", [], 0, "was read as a number"),
        (DATA, OUTCOME.replace("s2,no", "s2,yes"), [], 2, "has one sample"),
        (DATA, OUTCOME.replace("\ns", "\nS"), [], 2, "Spell the names alike"),
        (DATA, OUTCOME + "s1,no", [], 2, "already on line 2"),
        (DATA.replace("b,5", "b,"), OUTCOME, [], 2, "line 3, column 's1': the value is missing"),
        (DATA.replace("b,5", "b,"), OUTCOME, ["--incomplete", "mean"], 0, "1 missing value took"),
        (DATA.replace("b,5", "b,"), OUTCOME, ["--incomplete", "drop"], 0, "dropped 1 predictor"),
        (DATA.replace("b,5", "b,inf"), OUTCOME, [], 2, "infinite"),
        (DATA.replace("b,5", "a,5"), OUTCOME, [], 2, "'a' is already on line 2"),
        (DATA, "s1,high\ns2,1\ns3,2\ns4,3\ns5,4", [], 2, "first line, column 'value': 'high'"),
        (DATA.replace("s5", "s4"), OUTCOME, [], 2, "repeats 's4'"),
        (DATA.replace("b,5", "s1,5"), OUTCOME, [], 2, "--samples"),
        (DATA, "s1,1.5\ns2,1\ns3,2\ns4,3\ns5,4", ["--ranker", "welch"], 2, "--ranker correlation"),
    ],
)
def test_nothing_is_dropped_silently(rank, data, outcome, options, code, said):
    done = rank(data, outcome, *options)
    assert (done.returncode, said in done.stderr) == (code, True), done.stderr


@pytest.mark.parametrize("rows", [slice(None, None, -1), slice(4, None), slice(1, None, 2)])
@pytest.mark.parametrize("id_column", [False, True])
def test_a_sliced_frame_keeps_its_labels(rows, id_column):
    rng = np.random.default_rng(0)
    y = pd.Series(rng.permutation([0, 1] * 15))
    x = pd.DataFrame(rng.normal(size=(30, 3)), columns=list("abc"))
    x["b"] += 3 * y
    expected = ranktool.rank(x.iloc[rows].rename(index=str), outcome=y.rename(str))
    if id_column:
        x.insert(0, "id", x.index + 100)
        y.index += 100
    found = ranktool.rank(x.iloc[rows], outcome=y)
    pd.testing.assert_frame_equal(found.tables["scores"], expected.tables["scores"])
    assert found.table.set_index("item")["welch"]["b"] == 1


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("words", [("no", "yes"), ("F", "M"), (False, True)])
def test_a_predictor_with_two_values_is_0_and_1(read, words, turned):
    numbers = pd.read_csv(read.write("rows.csv", ROWS), index_col=0).assign(d=[1, 0, 0, 1, 0])
    worded = numbers.assign(d=[words[code] for code in numbers["d"]])
    found = []
    for frame in numbers, worded:
        path = read.write("data.csv", (frame.T if turned else frame).to_csv())
        found.append(ranktool.rank(path, outcome=read.write("outcome.csv", OUTCOME)))
    assert found[1].table.equals(found[0].table)
    assert f"1 is 'd={str(words[1]).lower()}'" in " ".join(found[1].notes)


def test_the_outcome_is_not_taken_for_a_predictor(rank):
    data = "id,a,b,class / s1,1,5,no / s2,2,1,no / s3,8,4,yes / s4,9,2,yes / s5,7,3,yes"
    assert "'class' is the outcome" in rank(data).stderr
