"""A field that bears on a value, a unit or a time is honoured, or is refused by name."""

import gzip
import zipfile

import h5py
import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter

from lifegui.errors import InputError
from lifegui.signals.readers import limits, read_table
from lifegui.signals.table import ReadOptions
from tests.signals import samples, writers

pytestmark = pytest.mark.filterwarnings("ignore:::(xlwt|odf)")
RAMP = np.arange(8.0)


def read(path, **options):
    table = read_table(path, ReadOptions(**options))
    return [(c.name, c.unit, pytest.approx(c.values.tolist(), nan_ok=True)) for c in table.channels]


def test_a_scale_on_floats_is_settled_by_the_limits_or_by_the_user(write):
    def peak(options=None, **entries):
        path = write("a.rsp", writers.rpc3(RAMP, dtype="<f4", scale="10", **entries))
        return read_table(path, options).channels[0].values.max()

    with pytest.raises(InputError, match=r"SCALE\.CHAN_1.*apply_scale"):
        peak()
    assert [peak(ReadOptions(apply_scale=choice)) for choice in (True, False)] == [70, 7]
    assert [peak(**{"UPPER_LIMIT.CHAN_1": limit}) for limit in (70, 7)] == [70, 7]


def test_half_frames_and_padding_are_not_data(write):
    halves = write("a.rsp", writers.rpc3(RAMP, FRAMES=1, HALF_FRAMES=1))
    assert read(halves) == [("c1", "MPa", [2, 3, 4, 5])]
    assert read(write("a.rsp", writers.rpc3(RAMP, SAMPLES=3))) == [("c1", "MPa", [0, 1, 2])]


@pytest.mark.parametrize(
    "entry",
    [{"FORMAT": "ASCII"}, {"DATA_TYPE": "X"}, {"FILE_TYPE": "HISTOGRAM"}, {"PARTITIONS": 2},
     {"DELTA_T": "fast"}, {"SCALE.CHAN_1": ""}],
)  # fmt: skip
def test_an_rpc_entry_that_is_not_understood_is_named(write, entry):
    with pytest.raises(InputError, match=next(iter(entry))):
        read_table(write("a.rsp", writers.rpc3(RAMP, **entry)))


def test_an_overflow_in_catman_is_missing_and_not_a_load(write):
    path = write("a.bin", writers.catman([("DMS", "µm/m", [1, -1e6, 3])]))
    assert read(path) == [("DMS", "µm/m", [1, np.nan, 3])]
    assert "overflow" in read_table(path).warnings[0]


def test_channels_that_start_apart_or_differ_in_rate_are_separate_tables(write):
    two = [("a", "MPa", RAMP), ("b", "MPa", RAMP)]
    for data in (writers.famos(two, late=1.0), writers.uff(RAMP) + writers.uff(RAMP, step=0.5)):
        table = read_table(write("a.dat", data))
        assert (len(table.channels), len(table.titles)) == (1, 2)
        assert "2 tables" in table.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        (b"s,0,0,0;", b"s,0,1,0;", "events"),
        (b"|NT", b"|CX", "key CX"),
        (b",4,7,", b",4,9,", "format 9"),
    ],
)
def test_a_famos_key_that_is_not_understood_is_named(write, old, new, named):
    with pytest.raises(InputError, match=named):
        read_table(write("a.raw", writers.famos([("a", "MPa", RAMP)]).replace(old, new)))


def test_a_uff_step_in_another_unit(write):
    assert read_table(write("a.uff", writers.uff(RAMP, 2, x_unit="ms"))).step == pytest.approx(2e-3)
    assert read_table(write("a.uff", writers.uff(RAMP, 2, x_unit="deg"))).step is None


@pytest.mark.parametrize("x_columns", ["No", "One"])
def test_lvm_segments_keep_their_clock_and_their_unit(write, x_columns):
    segments = [("23:00:00", 0, "MPa", [[1], [2]]), ("23:00:10", 0, "GPa", [[3], [4]])]
    time, stress = read(write("a.lvm", writers.lvm(segments, 1, x_columns)))
    assert (time[1:], stress) == (("s", [0, 1, 10, 11]), ("c1", "MPa", [1, 2, 3000, 4000]))
    segments[1] = ("23:00:02", 0, "V", [[3], [4]])
    with pytest.raises(InputError, match="from MPa to V"):
        read_table(write("a.lvm", writers.lvm(segments, 1, x_columns)))


def tdms(path, *segments):
    with TdmsWriter(path) as writer:
        for properties in segments:
            writer.write_segment([ChannelObject("Rig", "a", np.array([1.0, 2.0]), properties)])
    return path


def test_tdms_properties_that_change_within_the_file(tmp_path):
    path, first = tmp_path / "a.tdms", {"unit_string": "MPa", "wf_increment": 1.0}
    assert read(tdms(path, first, {"unit_string": "GPa"})) == [("a", "MPa", [1, 2, 1000, 2000])]
    assert read(tdms(path, first, {"wf_increment": 0.5}))[0] == ("Time", "s", [0, 1, 2, 2.5])
    assert read(tdms(path, first, {"wf_start_offset": 0.0}, {"wf_start_offset": 9.0}))[0] == (
        ("Time", "s", [0, 1, 2, 3, 9, 10])
    )
    assert read_table(tdms(path, first | {"wf_xunit_string": "ms"})).step == pytest.approx(1e-3)


def test_hdf5_units_and_scales(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file["data"] = np.column_stack([RAMP, RAMP]).astype(">i2")
        file["units"], file["names"] = ["s", "ksi"], ["time", "stress"]
    assert read(path) == [("time", "s", RAMP.tolist()), ("stress", "ksi", RAMP.tolist())]
    with h5py.File(path, "w") as file:
        file["a"] = [1, 2, -99]
        file["a"].attrs.update({"gain": 2.0, "offset": 10.0, "_FillValue": -99})
    with pytest.raises(InputError, match="'gain'"):
        read_table(path)
    assert read(path, apply_scale=True) == [("a", "", [12, 14, np.nan])]
    assert read(path, apply_scale=False) == [("a", "", [1, 2, np.nan])]


@pytest.mark.parametrize(
    ("own", "of_group", "values"),
    [
        ({"ScaleFactor": 100}, {}, [100, 200, -300]),
        ({"scale_factor": "2,5"}, {}, [2.5, 5, -7.5]),
        ({}, {"scale_factor": 2, "add_offset": 1}, [3, 5, -5]),
        ({"_Unsigned": "true"}, {}, [1, 2, 253]),
        ({"valid_range": [0, 5]}, {}, [1, 2, np.nan]),
    ],
)
def test_hdf5_attributes_in_other_spellings_and_places(tmp_path, own, of_group, values):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file["a"], file["time"] = np.int8([1, 2, -3]), [0.0, 1, 2]
        file["a"].attrs.update(own)
        file.attrs.update(of_group)
    assert read(path) == [("a", "", values), ("time", "", [0, 1, 2])]


def test_groups_on_different_clocks_are_separate_tables(tmp_path):
    from scipy.io import savemat

    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["one/time"], file["one/a"], file["two/time"], file["two/b"] = (
            RAMP,
            RAMP,
            RAMP + 50,
            RAMP,
        )
    savemat(tmp_path / "a.mat", {"one": {"a": RAMP, "fs": 100.0}, "two": {"b": RAMP, "fs": 10.0}})
    assert [len(read_table(tmp_path / name).titles) for name in ("a.h5", "a.mat")] == [2, 2]
    assert read_table(tmp_path / "a.mat", ReadOptions(table=2)).step == pytest.approx(0.1)


def per_cent_xlsx(path, code):
    import openpyxl

    book = openpyxl.Workbook()
    for row in (["eps"], [0.005], [-0.002]):
        book.active.append(row)
    book.active["A2"].number_format = book.active["A3"].number_format = code
    book.save(path)


def per_cent_xls(path, code):
    import xlwt

    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    for row, value in enumerate(["eps", 0.005, -0.002]):
        sheet.write(row, 0, value, xlwt.easyxf(num_format_str=code))
    book.save(path)


def per_cent_ods(path, code):
    from odf import opendocument, table

    sheet, kind = table.Table(name="Data"), "float" if '"' in code else "percentage"
    cells = [{"valuetype": kind, "value": value} for value in (0.005, -0.002)]
    for cell in ({"valuetype": "string", "stringvalue": "eps"}, *cells):
        sheet.addElement(line := table.TableRow())
        line.addElement(table.TableCell(**cell))
    (book := opendocument.OpenDocumentSpreadsheet()).spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("save", [per_cent_xlsx, per_cent_xls, per_cent_ods])
def test_cells_in_per_cent_are_read_as_shown(tmp_path, save):
    path = tmp_path / save.__name__.replace("cent_", "cent.")
    save(path, "0.000%")
    assert read(path) == [("eps", "%", [0.5, -0.2])]
    save(path, '0.000"%"')
    assert read(path)[0][2] == [0.005, -0.002]


@pytest.mark.parametrize("save", [per_cent_xlsx, per_cent_xls])
def test_a_unit_in_the_number_format_is_kept(tmp_path, save):
    save(path := tmp_path / save.__name__.replace("cent_", "cent."), '0.000" ksi"')
    assert read(path) == [("eps", "ksi", [0.005, -0.002])]


def test_an_archive_must_hold_one_record_within_the_limits(write, tmp_path, monkeypatch):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", samples.CSV)
        archive.writestr("b.csv", samples.CSV)
    with pytest.raises(InputError, match=r"2 files \(a.csv, b.csv\)"):
        read_table(path)
    with pytest.raises(InputError, match="within an archive"):
        read_table(write("a.zip.gz", gzip.compress(path.read_bytes())))
    monkeypatch.setitem(limits.MOST, "bytes in an archive", 20)
    with pytest.raises(InputError, match="the limit is"):
        read_table(write("a.csv.gz", gzip.compress(samples.CSV.encode())))


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("a.dxd", b"MULTI_STREAM_FILE_VER02105\0\0", "Dewesoft.*Export"),
        ("a.d7d", bytes(range(64)), "Dewesoft"),
        (
            "a.f06",
            b"1  RUN 1\n   S T R E S S E S   I N   H E X A\n 1 2.0 3.0\n 2 2.5 3.5\n",
            "Nastran",
        ),
        ("a.lis", b" ***** POST1 NODAL STRESS LISTING *****\n 1 2.0\n 2 2.5\n", "Ansys.*PRVAR"),
    ],
)
def test_a_known_format_that_is_not_read_is_named(write, name, content, named):
    with pytest.raises(InputError, match=named):
        read_table(write(name, content))
