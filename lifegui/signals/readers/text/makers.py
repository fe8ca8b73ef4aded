"""What particular programs put in their text files, brought to the usual form first."""

import re

import numpy as np

_HEADER = 200_000
_SAMPLE_COUNTS = re.compile(r"^trace_size[,;\t].*", re.MULTILINE)  # dSPACE; it looks like a row
_RIGOL = re.compile(r"\A(.+?),Start,Increment,*\n(.+),([-+\d.eE]+),([-+\d.eE]+),*\n")
_RIGOL_NEWER = re.compile(r"\A([^\n]*?),+ *t0 *=[^,\n]*, *tInc *= *([-+\d.eE]+)s?,*\n")
_ABAQUS = re.compile(r"^((?:[ ]{8,}\S[^\n]*\n){1,8})(?=[ ]*\n[ ]+[-\d])", re.MULTILINE)
_GRAPHTEC_UNITS = re.compile(r'^"?NO\."?([,;])"?Time"?\1("?[mu]s"?\1.*)', re.MULTILINE)
_ALARMS = re.compile(r"\bA1\d+\b")
_BROKEN_CELL = re.compile(r'"(?<=[,;\t]")[^"\n]+(?:\n[^"\n]*){1,20}?[^"\n,;\t]"(?=[,;\t\n]).*')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－＋Ｅｅ；：\u3000", "0123456789.,-+Ee;: ")
_FULL_WIDTH_ROW = re.compile(r"^.*[０-９].*$", re.MULTILINE)


def _unwrapped(block: re.Match[str]) -> str:
    """Abaqus wraps a long heading over several lines, each part over its column."""
    lines = [list(_PHRASE.finditer(line)) for line in block[0].split("\n")[:-1]]
    widest = max(lines, key=len)
    first = [line[0] for line in lines if line[0][0] == "X"]
    if len(lines) < 2 or len(first) != 1:
        return block[0]
    centres = np.array([sum(part.span()) / 2 for part in {*first, *widest}])
    centres.sort()
    names = [""] * len(centres)
    for part in (part for line in lines for part in line):
        column = int(np.abs(centres - sum(part.span()) / 2).argmin())
        runs_on = not names[column] or names[column].endswith(("-", "_")) or part[0][0] in "-_"
        names[column] += part[0] if runs_on else f" {part[0]}"
    return "\n" * (len(lines) - 1) + "    ".join(names) + "\n"


def _on_one_line(match: re.Match[str]) -> str:
    """A quoted cell with line breaks in it, as a spreadsheet writes a remark or a heading."""
    return match[0].replace("\n", " ") + "\n" * match[0].count("\n")


def _rigol(text: str) -> tuple[str, float | None]:
    """Rigol puts the time step beside the channels' names."""
    try:
        if old := _RIGOL.match(text):
            names, stated = re.sub("^X,", "Sample,", old[1]), re.sub("^Sequence,", "-,", old[2])
            return f"{names}\n{stated}\n{text[old.end() :]}", float(old[4])
        if new := _RIGOL_NEWER.match(text):
            return f"{new[1]}\n{text[new.end() :]}", float(new[2])
    except ValueError:
        pass
    return text, None


def usual_form(text: str) -> tuple[str, float | None]:
    """The text with its lines where they were, and a time step in seconds that it gave."""
    if not text.isascii() and re.search("[０-９]", text):
        text = _FULL_WIDTH_ROW.sub(lambda row: row[0].translate(_FULL_WIDTH), text)
    if _SAMPLE_COUNTS.search(text, 0, _HEADER):
        text = _SAMPLE_COUNTS.sub("", text)
    if re.search(r"^ {8,}X {3}", text[:5000], re.MULTILINE):
        text = _ABAQUS.sub(_unwrapped, text)
    if '"' in text:
        text = _BROKEN_CELL.sub(_on_one_line, text)
    if row := _GRAPHTEC_UNITS.search(text, 0, _HEADER):
        text = text.replace(row[0], f"-{row[1]}-{row[1]}{_ALARMS.sub('-', row[2])}", 1)
    return _rigol(text)
