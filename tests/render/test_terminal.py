from queuecli.render.text import display_width
from queuecli.tables.table import Row
from queuecli.tables.verdict import Verdict
from tests.render.samples import diff_of, hostile_table, record, rendered, table


def test_a_table_reads_as_title_words_digits_and_source():
    cells = [
        [record(123.456789, at=0.5)],
        [record(2.5e-9, 1e-3, at=10.0, converged=False, note="a kink")],
        [record(None, None, at=100.0, note="no root")],
    ]
    result = table(cells, description=("In words.",), citation="Author (2000)")
    assert rendered("table", result, digits=6, encoding="ascii").splitlines() == [
        "A title",
        "In words.",
        "",
        "    t         exact",
        "-----  ------------",
        "  0.5  123.457",
        " 10      2.50e-09 *",
        "100      n/a [1]",
        "",
        "* misses the tolerance: a kink",
        "[1] no root",
        "Largest estimated relative error: 1e-03. Route: saddle-line.",
        "Source: Author (2000)",
    ]


def test_a_wide_table_is_split_and_loses_no_digit():
    values = [1 / (7 * n) for n in range(1, 13)]
    wide = table([[record(value) for value in values]], columns=[f"c{n}" for n in range(12)])
    for width in (5, 40, 80):
        text = rendered("table", wide, width=width)
        assert all(f"{value:#.10g}" in text for value in values)
        assert width < 40 or max(map(len, text.splitlines())) <= width


def test_wide_characters_keep_the_columns_in_line():
    rows = (Row(("待ち時間",), (record(0.5),)), Row(("wait",), (record(0.5),)))
    lines = rendered("table", table([[record(0.5)]], rows=rows)).splitlines()
    assert len({display_width(line) for line in lines if line.endswith("0.5")}) == 1


def test_long_shows_the_route_and_error_of_each_value():
    text = rendered("table", table([[record(0.25, 3e-12)]]), long=True)
    assert "1 exact saddle-line 0.25 3e-12" in " ".join(text.split())


def test_many_notes_do_not_swamp_the_table():
    cells = [[record(None, None, at=float(n), note=f"load {n}")] for n in range(500)]
    text = rendered("table", table(cells))
    assert "[20] load 19" in text
    assert "load 20" not in text
    assert "[+] more notes" in text


def test_errata_are_grouped_under_their_reason_beside_the_printed_figure():
    source = table([[record(0.5**n, at=float(n))] for n in (1, 2, 3)])
    diff = diff_of(source, Verdict.ERRATUM, Verdict.ERRATUM, Verdict.MATCH)
    words = " ".join(rendered("table", diff, values=False).split())
    assert words.count("a reason") == 1
    assert "1 exact 0.123 0.5 2 exact 0.123 0.25" in words
    assert "1 match, 2 errata, 0 differences" in words


def test_several_diffs_end_with_their_totals():
    source = table([[record(0.5)]])
    text = rendered("table", diff_of(source, Verdict.MATCH), diff_of(source, Verdict.DIFFERS))
    assert text.endswith("2 tables: 1 match, 0 errata, 1 difference.\n")


def test_colour_is_only_added_when_asked_for():
    diff = diff_of(table([[record(0.5)]]), Verdict.DIFFERS)
    assert "\x1b[" in rendered("table", diff, color=True)
    assert "\x1b" not in rendered("table", diff)


def test_a_users_text_is_shown_and_does_not_act():
    text = rendered("table", hostile_table(), encoding="ascii", width=400)
    assert text.isascii()
    assert "[red]x[/]" in text
    assert r"\x1b[31m" in text
    assert "\x1b" not in text


def test_headers_take_two_lines_where_that_saves_a_block():
    columns = ["P(B > t), exact", "P(B > t), two-moment (mean=1, scv=2)", "mean"]
    narrow = table([[record(0.25), record(0.5), record(2.0)]], columns=columns)
    assert rendered("table", narrow, width=50, encoding="ascii").splitlines()[2:6] == [
        "   P(B > t)                    P(B > t)",
        "t     exact  two-moment (mean=1, scv=2)  mean",
        "-  --------  --------------------------  ----",
        "1      0.25                         0.5     2",
    ]
    assert "  ".join(columns) in rendered("table", narrow, width=80)
