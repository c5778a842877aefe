"""Records and layouts. For M/M/1 under FIFO, P(W > t) = rho exp(-(1 - rho) t)."""

import functools
import math
import multiprocessing

import pytest

import queuecli as q
from queuecli.errors import OverloadError, QueueError
from queuecli.laws.samples import Samples
from queuecli.scenarios.load import load_scenario
from queuecli.studies.run import run_scenario

MM1 = {"model": "wait", "service": "exponential", "rho": "0.8"}
BUSY = {"model": "busy-period"}


def run(*layers, **flags):
    overrides = MM1.copy()
    for layer in (*layers, flags):
        overrides |= layer
    return run_scenario(load_scenario(None, overrides=overrides))


def tail(rho, t):
    return pytest.approx(rho * math.exp(-(1 - rho) * t), rel=1e-10, abs=0)


def grid(table):
    return {row.labels: [cell and cell.value for cell in row.cells] for row in table.rows}


def test_with_no_points_the_summary_is_given():
    table = run()
    assert (table.label_headers, table.columns) == (("quantity",), ("exact",))
    points = {f"{100 * p:g}% point": 5 * math.log(0.8 / (1 - p)) for p in (0.5, 0.9, 0.99, 0.999)}
    expected = {"mean": 4, "variance": 24, **points}
    assert {label: value for (label,), (value,) in grid(table).items()} == pytest.approx(expected)


def test_rows_keep_the_order_given_with_repeats():
    table = run(times="10,0,1,10")
    assert (table.label_headers, table.columns) == (("t",), ("P(W > t)",))
    assert [row.labels for row in table.rows] == [("10",), ("0",), ("1",), ("10",)]
    assert [record.value for record in table.records] == [tail(0.8, t) for t in (10, 0, 1, 10)]


def test_a_record_is_the_python_call():
    (record,) = run(BUSY, service="gamma:shape=0.5", times="10").records
    found = q.busy_period(q.Gamma(shape=0.5), rho=0.8).ccdf(10)
    assert (record.value, record.error, record.route) == (found.value, found.error, found.route)
    assert (record.case, record.quantity, record.at, record.method) == (None, "ccdf", 10, "exact")
    assert record.parameters["service.shape"] == 0.5


def test_points_of_several_kinds_are_named_in_words():
    table = run(times="1", probabilities="0.99", tail_probabilities="1e-20", orders="2")
    labels = ["P(W > 1)", "99% point", "t with P(W > t) = 1e-20", "E[W^2]"]
    assert [label for (label,) in grid(table)] == labels
    assert grid(table)["E[W^2]",] == [pytest.approx(40)]


@pytest.mark.parametrize(
    ("flags", "headers", "columns"),
    [
        ({"quantities": "ccdf,pdf"}, ("t",), ("P(W > t)", "density at t")),
        ({"discipline": "fifo,lifo"}, ("t",), ("fifo", "lifo")),
        ({"methods": "exact,heavy-traffic"}, ("t",), ("exact", "heavy-traffic")),
        ({"sweep.rho": "0.5,0.6"}, ("t",), ("rho=0.5", "rho=0.6")),
        ({"sweep.rho": "from=0.1,to=0.9,count=9"}, ("rho",), ("P(W > 1)", "P(W > 2)")),
        ({"sweep.rho": "from=0.1,to=0.9", "times": "from=1,to=9"}, ("rho", "t"), ("P(W > t)",)),
        ({"table.columns": "times"}, (), ("t=1", "t=2")),
        ({"table.rows": "methods"}, ("method",), ("t=1", "t=2")),
        ({"table.columns": "ccdf,mean"}, ("t",), ("P(W > t)", "mean")),
    ],
)
def test_layouts(flags, headers, columns):
    table = run({"times": "1,2"}, flags)
    assert (table.label_headers, table.columns) == (headers, columns)
    assert {id(cell) for row in table.rows for cell in row.cells} == set(map(id, table.records))


def test_a_sweep_runs_every_combination_with_the_last_key_fastest():
    table = run({"sweep.rho": "0.5,0.9", "sweep.service.mean": "1,2"}, times="4")
    assert list(grid(table).items()) == [
        ((str(rho), str(mean)), [tail(rho, 4 / mean)]) for rho in (0.5, 0.9) for mean in (1, 2)
    ]
    assert table.records[1].case == "rho=0.5, service.mean=2"


def test_a_case_may_ask_for_points_of_its_own():
    table = run(times="1", cases="[{name: a}, {name: b, times: [1, 2], rho: 0.5}]")
    assert grid(table) == {("1",): [tail(0.8, 1), tail(0.5, 1)], ("2",): [None, tail(0.5, 2)]}


def test_many_cases_with_points_of_their_own_each_get_their_own_rows():
    cases = [f"{{name: c{n}, times: {{from: {n}, to: {n + 1}, count: 100}}}}" for n in range(11)]
    table = run(cases=f"[{', '.join(cases)}]")
    assert (table.label_headers, len(table.rows)) == (("case", "quantity"), 1100)
    assert grid(table)["c3", "P(W > 4)"] == [tail(0.8, 4)]


def test_an_overloaded_case_is_null_with_a_note_and_the_rest_go_on():
    records = run({"sweep.rho": "0.5,1.2,0.6"}, times="1").records
    assert [record.value for record in records] == [tail(0.5, 1), None, tail(0.6, 1)]
    assert "rho = 1.2" in records[1].note
    assert records[1].parameters["rho"] == 1.2


def test_no_value_at_all_is_an_error():
    with pytest.raises(OverloadError, match=r"rho = 1\.1"):
        run({"sweep.rho": "1.1,1.2"})
    with pytest.raises(QueueError, match="no value can be computed"):
        run(BUSY, service="lomax:shape=3", times="1", methods="asymptotic-normal")


def test_an_approximation_without_its_root_is_null_beside_the_exact_value():
    exact, missing = run(
        BUSY, service="lomax:shape=3", times="1", methods="exact,asymptotic-normal"
    ).records
    assert 0 < exact.value < 1
    assert missing.value is None
    assert missing.note


def test_relative_errors_outlive_underflow():
    table = run(BUSY, times="10,1e5", methods="standard-asymptotic", relative_errors="true")
    assert table.columns == ("exact", "standard-asymptotic", "standard-asymptotic rel. error")
    (exact, rough, error), far = grid(table).values()
    assert error == pytest.approx(rough / exact - 1)
    assert far[:2] == [0, 0]
    assert 0 < far[2] < 0.01


def test_a_table_computes_only_what_it_lists():
    rows = "[{label: load, parameter: rho}, {quantity: ccdf, at: 3}]"
    table = run({"table.rows": rows, "sweep.rho": "0.5,0.60"}, times="1,2")
    assert table.columns == ("rho=0.5", "rho=0.60")
    assert grid(table) == {("load",): [0.5, 0.6], ("P(W > 3)",): [tail(0.5, 3), tail(0.6, 3)]}
    assert len(table.records) == 4


def test_a_line_that_names_its_case_is_computed_for_that_case_only():
    rows = "[{case: b, quantity: ccdf, at: 3}, {case: a, parameter: arrival_rate}]"
    table = run({"table.rows": rows}, cases="[{name: a}, {name: b, rho: 0.5}, {name: c}]")
    assert grid(table) == {("b, P(W > 3)",): [tail(0.5, 3)], ("a, arrival_rate",): [0.8]}
    assert [record.case for record in table.records] == ["a", "b"]


def test_flags_reshape_a_bundled_table():
    def table(**flags):
        return run_scenario(load_scenario("abate-whitt-1995/table1", overrides=flags))

    assert list(grid(table(times="7"))) == [("7",)]
    assert len(table(times="7").columns) == 4
    assert table(rho="0.9").title.endswith("changed to rho = 0.9")
    assert table(methods="exact").columns == ("P(B > t)",)
    assert "heavy_traffic rel. error" in table(relative_errors="true").columns


def test_the_joint_cdf_pairs_each_count_with_each_time():
    table = run(BUSY, quantities="joint-cdf", counts="2,1", times="3,1")
    pairs = [(record.parameters["count"], record.at) for record in table.records]
    assert pairs == [(2, 3), (2, 1), (1, 3), (1, 1)]
    # One customer is served if the service ends before anyone arrives.
    assert grid(table)["P(N = 1, B <= 3)",] == [pytest.approx(-math.expm1(-1.8 * 3) / 1.8)]


def test_counts_stand_for_times():
    table = run(BUSY, variable="number-served", counts="1")
    assert table.label_headers == ("n",)
    assert grid(table) == {("1",): [pytest.approx(0.8 / 1.8)]}


@pytest.fixture
def jobs_file(tmp_path):
    file = tmp_path / "jobs.csv"
    file.write_text("runtime\n" + "\n".join(str(1 + n % 7) for n in range(70)))
    return file


def test_a_sample_is_read_once_for_all_cases(jobs_file, monkeypatch):
    built, build = [], Samples.__init__

    @functools.wraps(build)
    def counted(self, **parameters):
        built.append(parameters)
        build(self, **parameters)

    monkeypatch.setattr(Samples, "__init__", counted)
    sweep = {"sweep.rho": "0.5,0.6", "sweep.service.shift": "0,1"}
    table = run(sweep, service=f"samples:file={jobs_file}", quantities="mean")
    assert len(built) == 1
    assert table.records[0].value == pytest.approx(20 / (2 * 4))  # Pollaczek-Khinchine
    assert len(set(table.notes)) == len(table.notes) > 0


def test_a_bootstrap_interval_stands_beside_each_exact_value(jobs_file):
    flags = {"service": f"samples:file={jobs_file}", "quantities": "mean", "bootstrap": "40"}
    table = run(flags)
    assert table.columns == ("exact", "bootstrap-2.5%", "bootstrap-97.5%")
    ((exact, low, high),) = grid(table).values()
    assert low < exact < high
    assert grid(run(flags)) == grid(table) != grid(run(flags, seed="1"))


def test_a_bootstrap_reports_progress_by_resample(jobs_file):
    flags = {"service": f"samples:file={jobs_file}", "quantities": "mean", "bootstrap": "40"}
    calls = []
    run_scenario(load_scenario(None, overrides=MM1 | flags), progress=lambda *c: calls.append(c))
    assert sorted(set(calls)) == [(done, 40) for done in range(1, 41)]


def test_a_queue_is_described_once_for_all_its_disciplines():
    first, others = run(discipline="fifo,lifo,random", quantities="mean").description
    assert "exponential (mean 1)" in first
    assert others == "The same is shown under lifo, random."


def test_rates_come_from_a_file_of_counts(tmp_path):
    (tmp_path / "counts.csv").write_text("t,n\n0,4\n2,6\n")
    rates = f"file={tmp_path}/counts.csv,time_column=t,count_column=n"
    flags = {"service": "exponential", "quantities": "nu", "rates": rates}
    table = run_scenario(load_scenario(None, command="last-departure", overrides=flags))
    assert table.records[0].value == pytest.approx(-math.expm1(-2) * (2 * math.exp(-2) + 3))


def test_processes_give_the_same_table_and_report_progress():
    flags = MM1 | {"sweep.rho": "from=0.1,to=1.1,count=21", "probabilities": "0.99"}
    scenario, calls = load_scenario(None, overrides=flags), []
    shared = run_scenario(scenario, jobs=2, progress=lambda *call: calls.append(call))
    assert shared == run_scenario(scenario)
    assert calls == [(done, 21) for done in range(1, 22)]


def test_an_error_in_a_worker_is_the_same_error():
    scenario = load_scenario(None, overrides=MM1 | {"sweep.service.mean": "1,2,-3,-4"})
    with pytest.raises(q.InputError, match=r"service\.mean=-3"):
        run_scenario(scenario, jobs=2)
    assert not multiprocessing.active_children()


def test_an_interrupt_stops_the_workers():
    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    scenario = load_scenario(None, overrides=MM1 | {"sweep.rho": "from=0.1,to=0.9,count=900"})
    with pytest.raises(KeyboardInterrupt):
        run_scenario(scenario, jobs=2, progress=interrupt)
    assert not multiprocessing.active_children()


def test_a_sweep_of_numbers_is_described_once_for_each_law():
    sweep = {"sweep.service": "[exponential, deterministic]", "sweep.rho": "0.5,0.6"}
    first, second, rest = run(sweep, quantities="mean").description
    assert ("exponential (mean 1)" in first, "deterministic (mean 1)" in second) == (True, True)
    assert rest == "The sweep goes on to other values of rho."


@pytest.mark.parametrize(
    "table",
    [
        "{rows: [{quantity: ccdf, at: 2}], columns: [exact, {parameter: rho}]}",
        "{rows: [{quantity: ccdf, at: 2}], columns: [ccdf, {parameter: rho}]}",
        "{rows: [{at: 2, method: exact}], columns: [exact, {parameter: rho}]}",
        "{columns: [{method: exact}, {parameter: rho}]}",
    ],
)
def test_an_input_or_a_repeated_setting_goes_with_any_row(table):
    assert list(grid(run(table=table, times="2")).values()) == [[tail(0.8, 2), 0.8]]


def test_a_line_without_a_method_takes_that_of_the_opposite_side():
    row, column = "{quantity: ccdf, method: heavy-traffic}", "{at: 1, method: heavy-traffic}"
    table = f"{{rows: [{row}], columns: [{column}, 2]}}"
    assert [cell.method for cell in run(table=table).rows[0].cells] == ["heavy-traffic"] * 2
