import numpy as np
import pytest

from lifegui.errors import InputError
from lifegui.signals.readers import read_table
from lifegui.signals.readers.text import blocks
from lifegui.signals.table import ReadOptions

STRESS = [0, 120.5, -80.25, 1200]
CLEAN = "time [s],σx [MPa]\n0,0\n0.1,120.5\n0.2,-80.25\n0.3,1200\n"
SAME_TABLE = {
    "plain": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.strip(),
    "double spaced": CLEAN.replace("\n", "\n\n"),
    "empty rows": CLEAN.replace("\n0.2", "\n,\n0.2") + ",\n,\n",
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "one space": CLEAN.replace(",", " "),
    "bars": CLEAN.replace(",", " | "),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "empty columns": CLEAN.replace(",", ",,").replace("\n", "\n,").join([",", ""]),
    "quoted": '"' + CLEAN.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "comments": "# rig 4\n" + CLEAN.replace("\n0.2", "\n# pause, 3 s\n0.2") + "# end\n",
    "commented header": "# rig 4\n# " + CLEAN,
    "title": "Shaft test, 2026\n\n" + CLEAN,
    "padded title": "Shaft test,\n,\n" + CLEAN,
    "numbers in the preamble": "Diameter,12.5\nPoints,4\n" + CLEAN,
    "a count on top": "4\n" + CLEAN,
    "units row": CLEAN.replace("time [s],σx [MPa]", "time,σx\ns,MPa"),
    "units twice": CLEAN.replace("]\n", "]\ns,-\n"),
    "ruled header": CLEAN.replace("]\n", "]\n-------,-------\n"),
    "footer": CLEAN + "\nExported by the rig\n",
    "totals": CLEAN + "Total,1240.25\n",
    "repeated header": CLEAN.replace("\n0.2", "\n\ntime [s],σx [MPa]\n0.2"),
    "remarks": CLEAN.replace("]\n", "],remark\n").replace("120.5", "120.5,looks fine"),
    "a remark of two lines": CLEAN.replace("]\n", "],remark\n").replace("120.5", '120.5,"a\nb c"'),
    "a heading of two lines": CLEAN.replace("σx [MPa]", '"σx\n[MPa]"'),
    "an empty row of units": CLEAN.replace("]\n", "]\n,-\n"),
    "typographic minus": CLEAN.replace("-", "−"),
    "fortran": CLEAN.replace("120.5", "1.205D+02"),
    "thousands": CLEAN.replace("1200", '"1,200.00"'),
    "spaced thousands": CLEAN.replace(",", ";").replace("1200", "1\u00a0200"),
}


@pytest.mark.parametrize("way", SAME_TABLE)
def test_one_table_however_it_was_saved(write, way):
    time, stress = read_table(write("a.csv", SAME_TABLE[way])).channels
    assert (time.name, time.unit, stress.name, stress.unit) == ("time", "s", "σx", "MPa")
    assert (time.values.tolist(), stress.values.tolist()) == ([0, 0.1, 0.2, 0.3], STRESS)


@pytest.mark.parametrize(
    "text",
    ["0\n120.5\n-80.25\n1200", "0\n120,5\n-80,25\n1200", "Spannung\n0,0\n120,5\n-80,25\n1200,0"],
)
def test_one_column(write, text):
    (channel,) = read_table(write("a.txt", text)).channels
    assert channel.values.tolist() == STRESS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Prüfspannung", "cp1252"),
        ("Welle ü", "cp1252"),
        ("Naprężenie", "cp1250"),
        ("Napětí", "cp1250"),
        ("Напряжение", "cp1251"),
        ("应力", "gbk"),
    ],
)
def test_code_pages(write, name, encoding):
    table = read_table(write("a.csv", f"t;{name}\n0;1\n1;2\n".encode(encoding)))
    assert table.channels[1].name == name


@pytest.mark.parametrize(
    "heading", ["s [ksi]", "s (ksi)", "s/ksi", "s in ksi", "s_ksi", "s ksi", '"s, ksi"', "s\n[ksi]"]
)
def test_a_unit_in_the_heading_is_found(write, heading):
    (channel,) = read_table(write("a.csv", f"{heading}\n1.5\n2.5\n")).channels
    assert (channel.name, channel.unit) == ("s", "ksi")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("a,b\n1,2\n3,oops\n5,6\n", "line 3, column 2: 'oops'"),
        ("a,b\n1,oops\n3,4\n5,6\n", "line 2, column 2: 'oops'"),
        ("a,b\noops,2\n3,4\n5,6\n", "line 2, column 1: 'oops'"),
        ("a,b\n1,2\n3,4\n5,6O\n", "line 4, column 2: '6O'"),
        ("1.5,x\n3.5,4\n5.5,6\n", "line 1, column 2: 'x'"),
        ("a,b\n1,2\n3,4\nx,y\n5,6\n", "line 4, column 1: 'x'"),
        ("1\n2\noops\n4\n5\n6\n7\n", "line 3, column 1: 'oops'"),
        ("s\n1\n2\noops\n", "line 4, column 1: 'oops'"),
        ("stress\noops\n1\n2\n", "line 2, column 1: 'oops'"),
        ("a;b\n1;2,5\n2;3,5\n3;4.5\n", "line 4, column 2: '4.5'"),
        ("a;b\n1;2,5\n2;01.02.2026\n3;4,5\n", "line 3, column 2: '01.02.2026'"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "line 3 has 3 values"),
        ("1 2 3\n4 5\n6 7 8\n", "line 2 has 2 values"),
        ("", "no numbers"),
        ("just words\n", "no table"),
        (b"\x7fELF\x02\x01\x01\x00\x00\x00" * 9, "neither text"),
    ],
)
def test_a_fault_is_refused_with_its_place(write, text, place):
    with pytest.raises(InputError, match=place):
        read_table(write("a.csv", text))


@pytest.mark.parametrize(
    ("text", "option", "first_channel"),
    [
        ("12,5\n13,75\n", {"decimal": ","}, [12.5, 13.75]),
        ("12,5\n13,75\n", {"separator": ","}, [12, 13]),
        ("a;b\n1,250;7\n950;8\n", {"decimal": "."}, [1250, 950]),
        ("a;b\n1.250;7\n950;8\n", {"decimal": ","}, [1250, 950]),
        ("t,b\n01/02/2026,7\n02/02/2026,8\n", {"date_order": "day_first"}, [0, 86400]),
    ],
)
def test_an_ambiguous_file_names_the_key_that_settles_it(write, text, option, first_channel):
    path = write("a.csv", text)
    with pytest.raises(InputError, match=f"two ways.*{next(iter(option))} ="):
        read_table(path)
    assert read_table(path, ReadOptions(**option)).channels[0].values.tolist() == first_channel


@pytest.mark.parametrize(
    "stamps",
    [
        ("2026-02-28 23:59:30", "2026-03-01 00:00:15"),
        ("2026-02-28T23:59:30Z", "2026-03-01T01:00:15+01:00"),
        ("28.02.2026;23:59:30", "01.03.2026;00:00:15"),
        ("2/28/2026 11:59:30 PM", "3/1/2026 12:00:15 AM"),
        ("23:59:30", "00:00:15"),
    ],
)
def test_dates_become_seconds(write, stamps):
    time, _ = read_table(write("a.csv", "{};1.5\n{};2.5\n".format(*stamps))).channels
    assert (time.unit, time.values.tolist()) == ("s", [0, 45])


def test_a_long_file_keeps_its_line_numbers(write):
    lines = [f"{row};{row % 7},5" for row in range(60_000)]
    table = read_table(write("a.csv", "\n".join(["a;b", *lines])))
    assert np.array_equal(table.channels[1].values, np.arange(60_000) % 7 + 0.5)
    assert table.place(59_999) == "row 60000 (line 60001)"
    lines[41_000] = "41000;oops"
    with pytest.raises(InputError, match="line 41002"):
        read_table(write("a.csv", "\n".join(["a;b", *lines])))


def test_a_second_table_is_offered_and_not_joined(write):
    path = write("a.csv", "time,a\n0,1\n1,2\n\ntime,a\n0,3\n1,4\n")
    assert "2 tables" in read_table(path).warnings[0]
    assert read_table(path, ReadOptions(table=2)).channels[1].values.tolist() == [3, 4]


@pytest.mark.parametrize("layout", ["columns", "rows", "fields"])
def test_npy(tmp_path, layout):
    columns = np.arange(20, dtype=">f4").reshape(10, 2)
    arrays = {"columns": columns, "rows": columns.T, "fields": columns.view(">f4,>f4")}
    np.save(tmp_path / "a.npy", arrays[layout])
    assert read_table(tmp_path / "a.npy").channels[1].values.tolist() == list(range(1, 20, 2))


@pytest.mark.parametrize(
    "array", [np.array([{}]), np.zeros((2, 2, 2)), np.array([1j]), np.zeros(0)]
)
def test_npy_without_a_table_of_numbers_is_refused(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=r"a\.npy"):
        read_table(tmp_path / "a.npy")


def test_numbers_in_a_preamble_do_not_turn_tabs_into_spaces(write):
    table = read_table(
        write("a.dat", "Probe 11 B 3 4\n" * 5 + "a\tb\tc\n" + "1\t2\t3\n" * 12 + "4\t\t6\n")
    )
    assert table.channels[2].values[-1] == 6


def test_a_quoted_empty_cell_in_one_column_is_missing(write):
    (channel,) = read_table(write("a.csv", 'stress\n""\n1.5\n2.5\n')).channels
    assert channel.summary()["missing"] == 1


def test_a_named_channel_that_is_not_read_is_pointed_out(write):
    assert "'time'" in read_table(write("a.csv", "time,stress\nstart,1.5\nend,2.5\n")).warnings[0]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Temperature (K), Point: 3", "K"),
        ("Temp, °F (LGR S/N: 1)", "°F"),
        ("Strain (%) Ch1", "%"),
        ("Stress (ksi) Ch1", "ksi"),
        ("Gauge (A) left", ""),
    ],
)
def test_a_unit_within_a_heading_is_found(write, heading, unit):
    table = read_table(write("a.csv", f'time [s],"{heading}"\n0,1.5\n1,2.5\n'))
    assert table.channels[1].unit == unit


def test_a_clock_in_minutes_and_seconds(write):
    table = read_table(write("a.csv", "Time [mm:ss],Stress [MPa]\n00:00,1\n00:30,2\n61:00,3\n"))
    assert table.channels[0].values.tolist() == [0, 30, 3660]


def test_a_row_of_sample_counts_is_no_sample(write):
    head = "trace_names,,Stress\ntrace_unit,s,MPa\ntrace_size,3,3\n"
    table = read_table(write("a.csv", head + "trace_values,0,200\n,0.1,-200\n,0.2,200\n"))
    assert table.channels[-1].values.tolist() == [200, -200, 200]


@pytest.mark.parametrize("form", ["{!r}", "{:.4f}", "{:+.17e}", " {:.3E}", "{:.0f}.", "{:.25f}"])
@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), (" ", ".")])
def test_a_long_file_reads_to_the_last_bit(write, monkeypatch, form, separator, mark):
    monkeypatch.setattr(blocks, "_LONG_TEXT", 0)
    monkeypatch.setattr(blocks, "_CHUNK_CHARACTERS", 300)
    rng = np.random.default_rng(0)
    values = rng.normal(size=(1500, 2)) * 10.0 ** rng.integers(-3, 6, (1500, 2))
    cells = [[form.format(value) for value in row] for row in values.tolist()]
    if mark == ",":
        cells = [[cell.rstrip(".") for cell in row] for row in cells]
    lines = [separator.join(row).replace(".", mark) for row in cells]
    table = read_table(write("a.txt", "\n".join([f"a{separator}b", *lines, ""])))
    read = np.column_stack([channel.values for channel in table.channels])
    assert read.tolist() == [[float(cell) for cell in row] for row in cells]
    lines[700] = f"1e{separator}2"
    with pytest.raises(InputError, match="line 702"):
        read_table(write("a.txt", "\n".join([f"a{separator}b", *lines, ""])))
