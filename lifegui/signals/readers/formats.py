"""Which format a file is in: by its content, and then by its name."""

import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from lifegui.errors import InputError
from lifegui.files import read_bytes


class Format(NamedTuple):
    module: str
    name: str
    start: bytes | None = None  # a pattern for how its files begin
    suffixes: tuple[str, ...] = ()  # for binary files with no such mark
    options: tuple[str, ...] = ("table",)  # the reading options that it has, beside `time_step`
    is_text: bool = False


_LAYOUT = ("decimal", "date_order", "summer_time", "skip_lines", "wrapped", "table")
TEXT = Format("text.reader", "text", options=("encoding", "separator", *_LAYOUT), is_text=True)
ZIP = Format("archive", "zip", options=(*TEXT.options, "sheet", "apply_scale"))
GZIP = ZIP._replace(name="gzip", start=rb"\x1f\x8b\x08")
_SHEET = Format("spreadsheet", "spreadsheet", rb"\xd0\xcf\x11\xe0", options=("sheet", *_LAYOUT))
_HDF5 = Format("hdf5", "HDF5", rb"\x89HDF|MATLAB 7\.3", options=("table", "apply_scale"))
_NPZ = Format("npz", "npz")
_FORMATS = (
    Format("npy", "NumPy", rb"\x93NUMPY", options=()),
    GZIP,
    _SHEET,
    Format("tdms", "TDMS", rb"TDSm"),
    Format("rpc3", "RPC III", rb"FORMAT[\0 ]{26}", options=("apply_scale",)),
    _HDF5,
    Format("matlab", "MATLAB", rb"MATLAB 5", (".mat",)),
    Format("mdf", "MDF", rb"MDF {5}|UnFinMF"),
    Format("uff", "UFF", rb"\s*-1 *\r?\n {2,}\d{2,4}(b .*)? *\r?\n.*[A-Za-z]"),
    Format(
        "lvm",
        "LVM",
        rb"(\xef\xbb\xbf)?LabVIEW Measurement",
        options=("encoding", "table"),
        is_text=True,
    ),
    Format(
        "curveplot",
        "LS-PrePost",
        rb"(\xef\xbb\xbf)?\s*Curveplot\s",
        options=("encoding", "table"),
        is_text=True,
    ),
    Format("famos", "FAMOS", rb"\|CF,\d"),
    Format("catman", "catman", rb"[\x92-\x9f]\x13...\0"),
    Format("dac", "nCode DAC", None, (".dac",), options=()),
)
_HISTORY = "Export the history of one node or element as CSV"
# What it is, how it begins, its endings if it is binary, and what to do instead.
_NOT_READ: tuple[tuple[str, bytes | None, str, str], ...] = (
    (
        "a Dewesoft file",
        rb"MULTI_STREAM_FILE",
        ".dxd .dxz .d7d .d7z",
        "Export it from DewesoftX as MATLAB, UFF, RPC III or CSV",
    ),
    ("an imc FAMOS file of format 3", rb"\|imc3,", "", "Save it from FAMOS in format 2, or as CSV"),
    ("a TDMS index", rb"TDSh", "", "Choose the .tdms file beside it"),
    ("a DIAdem TDM file", rb".{0,200}<usi:tdm", ".tdx", "Save it from DIAdem as TDMS"),
    (
        "a Somat file",
        rb".{8}\x51\xed\xa7\xa0",
        ".sie .sif",
        "Export it from InField as RPC III or CSV",
    ),
    ("an nCode S3 file", None, ".s3t .s3h", "Export it from nCode as DAC or RPC III"),
    ("a Graphtec binary file", rb"\$Common", ".gbd", "Convert it to CSV in the logger's software"),
    (
        "an oscilloscope's or recorder's own file",
        None,
        ".wdf .wvf .wfm .isf .trc .mem .pnrf",
        "Export it as CSV",
    ),
    ("a Simcenter Testlab file", None, ".ldsf .xdf", "Export it as UFF or RPC III"),
    ("an Abaqus output database", None, ".odb", "Write an XY report from the viewer"),
    ("an LS-DYNA result", None, ".d3plot .binout", "Save the curves from LS-PrePost"),
    ("an FE result", rb" {4}1C\S*\s+1U", ".op2 .rst .rth .frd .vtu", _HISTORY),
    ("a Nastran listing", rb".*(N A S T R A N|S T R E S S E S +I N )", "", _HISTORY),
    (
        "an Abaqus listing",
        rb".{0,400}Abaqus[^\n]{0,60} Date \S+ +Time \d",
        "",
        "Write an XY report from the viewer",
    ),
    (
        "an Abaqus field report, with a row per node",
        rb".{0,200}Field Output Report",
        "",
        "Write an XY report instead",
    ),
    (
        "an Ansys listing, with a row per node",
        rb".*POST1 [A-Z ]+ LISTING",
        "",
        "List the history with PRVAR",
    ),
    ("a CalculiX listing", rb".{0,400}for set \S+ and time ", "", _HISTORY),
    (
        "a COMSOL table with a column per time",
        rb"% Model:.*\n%[^\n]* @ t=",
        "",
        "Export a point evaluation's table",
    ),
    ("a Parquet or Arrow file", rb"PAR1|ARROW1", "", "Save it as CSV or HDF5"),
    ("a netCDF 3 file", rb"CDF[\x01\x02\x05]", "", "Save it as netCDF 4"),
    ("a database", rb"SQLite format", "", "Export the table as CSV"),
    ("a sound file", rb"RIFF.{4}WAVE", "", "Export it with its scale, as UFF or CSV"),
    ("a PDF document", rb"%PDF-", "", "Choose the rig's own file"),
    (
        "an archive of another kind",
        rb"7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ|.{257}ustar",
        "",
        "Unpack it first",
    ),
)
_HEAD = 8192
_DOCUMENTS = ("word/", "ppt/", "Index/Document.iwa")


def _zip_format(path: Path) -> Format:
    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return {".npz": _NPZ, ".zip": ZIP}.get(path.suffix.lower(), _SHEET)
    if any(name.startswith(_DOCUMENTS) for name in names):
        raise InputError(
            "this is a document that LifeGUI does not read. Save its table as CSV or xlsx."
        )
    if any(name.startswith("xl/") or name == "content.xml" for name in names):
        return _SHEET
    return (
        _NPZ
        if names and all(name.endswith(".npy") for name in names) and path.suffix.lower() != ".zip"
        else ZIP
    )


def _has_user_block(path: Path) -> bool:
    """HDF5's signature may stand at 512 bytes, or at any power of two above."""
    with path.open("rb") as stream:
        for power in range(9, max(path.stat().st_size - 8, 1).bit_length()):
            stream.seek(1 << power)
            if stream.read(8) == b"\x89HDF\r\n\x1a\n":
                return True
    return False


def format_of(path: Path) -> Format:
    head, suffix = read_bytes(path, _HEAD), path.suffix.lower()
    marked = next(
        (f for f in _FORMATS if f.start and re.match(f.start, head[:600], re.DOTALL)), None
    )
    if marked:
        return marked
    if _has_user_block(path):
        return _HDF5
    is_binary = b"\0" in head[:600] and not head.startswith((b"\xff\xfe", b"\xfe\xff"))
    for what, start, suffixes, advice in _NOT_READ:
        if (is_binary and suffix in suffixes.split()) or (
            start and re.match(start, head, re.DOTALL)
        ):
            raise InputError(f"this is {what}, which LifeGUI does not read as a record. {advice}.")
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_format(path)
    return next((f for f in _FORMATS if suffix in f.suffixes and b"\0" in head[:600]), TEXT)
