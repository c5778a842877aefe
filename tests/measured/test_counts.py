import pytest

from queuecli.errors import InputError
from queuecli.measured.counts import read_counts

# Three steps of an hour across a month's end, with one missing before the last.
PIECES = [[0, 3600, 0.5], [3600, 7200, 1.0], [10800, 14400, 0.25]]
SAME_TIMES = [
    ("2024-01-31 22:00:00", "2024-01-31 23:00:00", "2024-02-01 01:00:00"),
    ("2024-01-31T22:00:00.000Z", "2024-01-31T23:00:00.000Z", "2024-02-01T01:00:00.000Z"),
    ("2024-01-31T22:00-05:00", "2024-02-01T00:00-0400", "2024-02-01T11:30+05:30"),
    ("20240131T220000", "20240131T230000", "20240201T010000"),
    ("2024/01/31 22:00", "2024/01/31 23:00", "2024/02/01 1:00"),
    ("31/01/2024 22:00", "31/01/2024 23:00", "01/02/2024 01:00"),
    ("31.01.2024 22:00", "31.01.2024 23:00", "01.02.2024 01:00"),
    ("1/31/2024 10:00 PM", "1/31/2024 11:00 PM", "2/1/2024 1:00 AM"),
    ("31 Jan 2024 22:00", "31 Jan 2024 23:00", "1 Feb 2024 01:00"),
    ("January 31, 2024 22:00", "January 31, 2024 23:00", "February 1, 2024 01:00"),
    ("22:00", "23:00", "01:00"),
    ("11:00 am", "12:00 pm", "2:00 pm"),
    ("23:00:00", "24:00:00", "26:00:00"),
    ("0", "60min", "3h"),
    ("0", "3600", "10800"),
]


def table(times, counts=(1800, "3600.0", 900), header="time;count\n"):
    return header + "".join(f"{t};{count}\n" for t, count in zip(times, counts, strict=True))


@pytest.mark.parametrize("header", ["time;count\n", "", "Requests\n\ntime;count\n"])
@pytest.mark.parametrize("times", SAME_TIMES, ids=lambda times: times[0])
def test_every_way_to_write_the_times(saved, times, header):
    read = read_counts(saved(table(times, header=header)))
    assert read.pieces.tolist() == PIECES
    assert "6,300 arrivals in 3 steps of 3600" in read.remarks[0]
    assert "1 missing step" in read.remarks[-1]


def test_the_unit_is_said(saved):
    assert "as seconds" in read_counts(saved(table(SAME_TIMES[0]))).remarks[1]
    assert "plain numbers" in read_counts(saved(table([0, 1, 2]))).remarks[1]
    assert "in days" in read_counts(saved(table([45000, 45000.25, 45000.5]))).remarks[1]


def test_day_and_month_are_never_guessed(saved):
    path = saved(table(["01/02/2023", "01/03/2023"], [1, 1]))
    with pytest.raises(InputError, match=r"line 2: .* set date_order to dmy or mdy"):
        read_counts(path)
    assert read_counts(path, date_order="mdy").pieces[0, 1] == 86400
    assert read_counts(path, date_order="dmy").pieces[0, 1] == 28 * 86400


def test_dates_as_eight_digits_are_not_numbers(saved):
    read = read_counts(saved(table([20240130, 20240131, 20240201])))
    assert read.pieces[:, 0].tolist() == [0, 86400, 172800]


def test_rows_in_any_order(saved):
    read = read_counts(saved(table(SAME_TIMES[0][::-1], [900, 3600, 1800])))
    assert read.pieces.tolist() == PIECES
    assert any("sorted" in remark for remark in read.remarks)


def test_uneven_times_keep_every_arrival(saved):
    read = read_counts(saved(table([0, 10, 21, 30, 40, 50], [5, 6, 7, 8, 9, 1])))
    start, end, rate = read.pieces.T
    assert rate * (end - start) == pytest.approx([5, 6, 7, 8, 9, 1], rel=1e-15)
    assert end.tolist() == [10, 21, 30, 40, 50, 60]
    assert "2 rows (lines 4, 5)" in read.remarks[-1]


def test_the_step_is_the_shortest_spacing_when_quiet_steps_are_left_out(saved):
    read = read_counts(saved(table([0, 5, 20, 35, 50], [1] * 5)))
    assert read.pieces[:, 1].tolist() == [5, 10, 25, 40, 55]
    assert "6 missing steps" in read.remarks[-1]


def test_decimal_steps_have_no_gaps(saved):
    read = read_counts(saved(table([f"{k / 10}" for k in range(50)], [3] * 50)))
    assert (read.pieces[1:, 0] == read.pieces[:-1, 1]).all()
    assert len(read.remarks) == 2


def test_an_empty_count_is_reported(saved):
    read = read_counts(saved(table([0, 1, 2], [4, "", 2])))
    assert read.pieces[:, 2].tolist() == [4, 0, 2]
    assert "1 empty count (line 3)" in read.remarks[-1]


def test_columns_by_name_and_a_given_step(saved):
    path = saved("errors,Requests,minute\n1,30,5\n")
    assert read_counts(path, "Minute", "requests", step=2).pieces.tolist() == [[5, 7, 15]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table([0], [1]), "set time_column"),
        (table(["2024-01-31"], [1]), "set step"),
        (table([0, 1, 2], [3, -1, 1]), "line 3: '-1' is not a count"),
        (table([0, 1, "soon"]), "line 4: 'soon' is not a time"),
        (table([0, 1, ""]), "line 4: '' is not a time"),
        (table([0, 1, "1e999"]), "beyond what a double"),
        (table([0, 1, 2], [0, 0, 0]), "no arrivals"),
        (table(["2024-01-31"] * 2, [1, 2]), "line 3: the same time as on line 2"),
        (table(["2023-02-28", "2023-02-29"], [1, 2]), "line 3: '2023-02-29' is no date"),
        (table(["13/01/2024", "01/14/2024"], [1, 2]), "line 3: .* no date in the order dmy"),
        (table(["2024-01-31 10:00Z", "2024-01-31 11:00"], [1, 2]), "only one has a time zone"),
        ("at,ok,failed\n2024-01-31,1,2\n", "several columns of counts: 'ok', 'failed'"),
        ("count\n1\n2\n", "one column"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals_name_the_cause(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_counts(saved(text))
