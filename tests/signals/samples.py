"""One small table, saved in every format: by that format's own library, where it has one."""

import gzip
import zipfile

import h5py
import numpy as np

from tests.signals import writers

TIME = np.arange(4) / 4
STRESS = np.array([0.0, 350.0, 0.0, -350.0])
ROWS = [["Shaft test"], [], ["Time [s]", "Stress [MPa]"], *np.column_stack([TIME, STRESS]).tolist()]
CSV = "".join(",".join(map(str, row)) + "\n" for row in ROWS)


def xlsx(path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["Cover sheet"])
    sheet = book.create_sheet("Data")
    for row in ROWS:
        sheet.append(row)
    book.save(path)


def xls(path):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(ROWS):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save(path)


def ods(path):
    from odf import opendocument, table

    sheet = table.Table(name="Data")
    for row in ROWS:
        sheet.addElement(line := table.TableRow())
        for value in row:
            kind = (
                {"valuetype": "string", "stringvalue": value}
                if isinstance(value, str)
                else {"valuetype": "float", "value": value}
            )
            line.addElement(table.TableCell(**kind))
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


def tdms(path):
    from nptdms import ChannelObject, TdmsWriter

    with TdmsWriter(path) as writer:
        writer.write_segment(
            [ChannelObject("Rig", "Stress", STRESS, {"unit_string": "MPa", "wf_increment": 0.25})]
        )


def rsp(path):
    import rpc3

    rpc3.write(str(path), [rpc3.Channel("Stress", "MPa", 0.25, STRESS)], datatype=float)


def uff(path, binary=0):
    import pyuff

    nodes = {"rsp_node": 1, "rsp_dir": 1, "ref_node": 1, "ref_dir": 1, "orddenom_spec_data_type": 0}
    axes = {
        "abscissa_spacing": 1,
        "abscissa_spec_data_type": 17,
        "ordinate_spec_data_type": 2,
        "ordinate_axis_units_lab": "MPa",
    }
    record = {
        "type": 58,
        "binary": binary,
        "func_type": 1,
        "id1": "Stress",
        "data": STRESS,
        "x": TIME,
    }
    pyuff.UFF(str(path)).write_sets(record | nodes | axes, mode="add")


def mat(path):
    from scipy.io import savemat

    savemat(path, {"note": "text", "rig": {"rate": 4.0, "run": {"time_s": TIME, "stress": STRESS}}})


def mat73(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["rig/time_s"], file["rig/stress"], file["note"] = (
            TIME[None],
            STRESS[None],
            np.uint16([[65], [66]]),
        )
        file["note"].attrs["MATLAB_class"] = np.bytes_("char")
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file")


def h5(path):
    with h5py.File(path, "w") as file:
        file["run/time"], file["run/stress"] = TIME * 1000, STRESS * 1e6
        file["run/time"].attrs["units"], file["run/stress"].attrs["Unit"] = "ms", np.bytes_("Pa")
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/")


def zipped(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("run 1/a.csv", CSV)
        archive.writestr("run 1/README.txt", "The first run.")


def of_bytes(data):
    return lambda path: path.write_bytes(data)


def lvm(path):
    end = "***End_of_Header***"
    segment = (
        "Channels\t1\nSamples\t2\nY_Unit_Label\tMPa\n"
        f"X_Dimension\tTime\nDelta_X\t0,25\n{end}\nX_Value\tStress\tComment\n"
    )
    path.write_text(
        "LabVIEW "
        f"Measurement\nDecimal_Separator\t,\n{end}\n\n{segment}\t0,0\n\t350,0\n\n{segment}\t0,0\n\t-350,0\n"
    )


def mf4(path):
    import asammdf

    with asammdf.MDF() as file:
        file.append([asammdf.Signal(STRESS, TIME, "MPa", "Stress")])
        file.save(path)


WRITERS = {
    "a.xlsx": xlsx,
    "a.xls": xls,
    "a.ods": ods,
    "a.tdms": tdms,
    "a.rsp": rsp,
    "a.dac": of_bytes(writers.dac(STRESS)),
    "big.dac": of_bytes(writers.dac(STRESS, order=">")),
    "famos.raw": of_bytes(writers.famos([("Stress", "MPa", STRESS)])),
    "a.zip": zipped,
    "a.csv.gz": of_bytes(gzip.compress(CSV.encode())),
    "a.uff": uff,
    "binary.uff": lambda path: uff(path, 1),
    "a.mat": mat,
    "v73.mat": mat73,
    "a.h5": h5,
    "catman.bin": of_bytes(writers.catman([("Zeit", "s", TIME), ("Spannung", "N/mm²", STRESS)])),
    "a.lvm": lvm,
    "a.npz": lambda path: np.savez(path, time_s=TIME, stress=STRESS, extra=np.array([{}, {}])),
    "a.npy": lambda path: np.save(path, np.rec.fromarrays([TIME, STRESS], names="time [s],stress")),
    "step.txt": lambda path: path.write_text("Sample rate: 4 Hz\n\nStress\n0\n350\n0\n-350\n"),
    "wrapped.txt": lambda path: path.write_text(
        "NPTS= 4, DT= .2500 SEC\n 0.00E+00 3.50E+02 0.00E+00\n-3.50E+02\n"
    ),
    "touching.txt": lambda path: path.write_text(
        "t [s]  stress\n0.00   0.0\n0.25 350.0\n0.50   0.0\n0.75-350.0\n"
    ),
}
