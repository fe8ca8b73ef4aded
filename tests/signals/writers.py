"""Writers for the formats that LifeGUI parses itself, with every choice that a header has."""

import struct

import numpy as np


def rpc3(rows, step=0.25, dtype="<i2", scale="1", frame=4, group=8, **more):
    """`rows` has the stored values, a row per channel. `more` adds or replaces header entries."""
    rows = np.atleast_2d(rows)
    count, length = rows.shape
    entries = {
        "FORMAT": "BINARY_IEEE_BIG_END" if dtype[0] == ">" else "BINARY_IEEE_LITTLE_END",
        "NUM_HEADER_BLOCKS": 0,
        "NUM_PARAMS": 0,
        "FILE_TYPE": "TIME_HISTORY",
        "DATA_TYPE": "FLOATING_POINT" if "f" in dtype else "SHORT_INTEGER",
        "DELTA_T": step,
        "CHANNELS": count,
        "PTS_PER_FRAME": frame,
        "PTS_PER_GROUP": group,
        "FRAMES": length // frame,
    }
    for n in range(1, count + 1):
        entries |= {f"DESC.CHAN_{n}": f"c{n}", f"UNITS.CHAN_{n}": "MPa", f"SCALE.CHAN_{n}": scale}
    entries |= more
    entries |= {"NUM_PARAMS": len(entries), "NUM_HEADER_BLOCKS": -(-len(entries) // 4)}
    header = b"".join(
        key.encode().ljust(32, b"\0") + str(value).encode().ljust(96, b"\0")
        for key, value in entries.items()
    )
    padded = np.pad(rows, ((0, 0), (0, -length % group))).reshape(count, -1, group)
    body = padded.transpose(1, 0, 2).astype(dtype).tobytes()
    return header.ljust(512 * entries["NUM_HEADER_BLOCKS"], b"\0") + body


def _counted(words):
    raw = words.encode("cp1252")
    return struct.pack("<H", len(raw)) + raw


def catman(channels, step=0.25, width=8):
    """`channels` has a name, a unit and values for each."""
    headers, bodies = [], []
    for number, (name, unit, values) in enumerate(channels):
        extended = bytearray(struct.pack("<dd", 46000.5, 1000 * step).ljust(148, b"\0"))
        extended[140] = {8: 0, 4: 1, 2: 2}[width]
        headers.append(
            struct.pack("<HI", number, len(values))
            + b"".join(map(_counted, (name, unit, "")))
            + struct.pack("<HHdI", 0, 8, 46000.5, len(extended))
            + extended
            + struct.pack("<BBB", 0, 0, 0)
            + _counted("")
            + _counted("")
            + struct.pack("<I", 0)
        )
        if width == 2:
            low, high = min(values), max(values)
            levels = np.round((np.array(values) - low) / (high - low) * 32767)
            bodies.append(struct.pack("<dd", low, high) + levels.astype("<u2").tobytes())
        else:
            bodies.append(np.array(values, f"<f{width}").tobytes())
    first = 6 + 33 * 2 + 6 + 4 * len(channels) + 4
    *places, start = first + np.cumsum([0, *map(len, headers)])
    index = struct.pack(f"<HI{len(places)}II", len(places), 0, *(at + 2 for at in places), 0)
    return struct.pack("<HI", 5012, start) + _counted("") * 33 + index + b"".join(headers + bodies)


def dac(values, step=0.25, order="<", name=b"Stress", unit=b"MPa", time_unit=b"s"):
    header = bytearray(struct.pack(f"{order}4f", len(values), 1 / step, 0, step).ljust(512, b"\0"))
    for at, text in ((356, name), (432, unit), (448, time_unit)):
        header[at : at + len(text)] = text
    padding = np.full(-len(values) % 128, 999)
    return bytes(header) + np.append(values, padding).astype(f"{order}f4").tobytes()


def uff(values, step=0.25, name="Stress", unit="MPa", order=None, size=4, x=None, x_unit="s"):
    """One dataset 58: text, or binary in the byte `order`. With `x`, its abscissa is uneven."""

    def axis(kind, label):
        return f"{kind:10}{0:5}{0:5}{0:5} {'NONE':20} {label:20}"

    node = f" {'NONE':10}{1:10}{1:4}"
    lines = [
        name,
        *["NONE"] * 4,
        f"{1:5}{0:10}{0:5}{0:10}{node}{node}",
        f"{size // 2:10}{len(values):10}{int(x is None):10}{0:13.5E}{step:13.5E}{0:13.5E}",
        axis(17, x_unit),
        axis(2, unit),
        axis(0, "NONE"),
        axis(0, "NONE"),
    ]
    if order:
        kinds = f"{order}f{size}" if x is None else f"{order}f4,{order}f{size}"
        body = np.array(values if x is None else list(zip(x, values, strict=True)), kinds).tobytes()
        tag = f"    58b{'<>'.index(order) + 1:6}{2:6}{11:12}{len(body):12}{0:6}{0:6}{0:12}{0:12}"
    else:
        cells = [f"{v:13.5E}" if size == 4 else f"{v:20.12E}" for v in values]
        cells = cells if x is None else [f"{t:13.5E}{c}" for t, c in zip(x, cells, strict=True)]
        each = {(4, True): 6, (4, False): 3, (8, True): 4, (8, False): 2}[size, x is None]
        rows = ("".join(cells[at : at + each]) + "\n" for at in range(0, len(cells), each))
        tag, body = "    58", "".join(rows).encode()
    return "\n".join(["    -1", tag, *lines, ""]).encode() + body + b"    -1\n"


FAMOS_TYPES = {1: "u1", 2: "i1", 3: "<u2", 4: "<i2", 5: "<u4", 6: "<i4", 7: "<f4", 8: "<f8"}


def famos(channels, step=0.25, kind=7, factor=1.0, offset=0.0, time_unit="s", late=0.0):
    """`channels` has a name, a unit and stored values for each. The last starts `late` seconds."""

    def key(name, body, version=1):
        body = body if isinstance(body, bytes) else body.encode("cp1252")
        return f"|{name},{version},{len(body)},".encode() + body + b";"

    parts, block = [key("CF", "1", 2), key("CK", "1,1")], b""
    for n, (name, unit, values) in enumerate(channels, start=1):
        raw, size = np.array(values, FAMOS_TYPES[kind]).tobytes(), int(FAMOS_TYPES[kind][-1])
        added = late * (n == len(channels))
        parts += [
            key("CG", "1,1,1"),
            key("CD", f"{step:.16E},1,{len(time_unit)},{time_unit},0,0,0"),
            key("NT", "1,3,2026,12,0,0.0"),
            key("CC", "1,1"),
            key("CP", f"{n},{size},{kind},{8 * size},0,0,1,0"),
            key("Cb", f"1,0,{n},1,{len(block)},{len(raw)},0,{len(raw)},1,0.0,{added},"),
            key("CR", f"{int(kind < 7)},{factor!r},{offset!r},1,{len(unit)},{unit}"),
            key("CN", f"0,0,0,{len(name)},{name},0,"),
        ]
        block += raw
    return b"\r\n".join([*parts, key("CS", b"1," + block)])


def lvm(segments, step=0.25, x_columns="No", separator="\t", decimal="."):
    """`segments` has a clock time, X0, a unit and rows of values for each."""
    end = "***End_of_Header***"
    lines = [
        ["LabVIEW Measurement", ""],
        ["Separator", "Tab" if separator == "\t" else "Comma"],
        ["Decimal_Separator", decimal],
        ["X_Columns", x_columns],
        [end, ""],
    ]

    def spelt(value):
        return f"{value:.6f}".replace(".", decimal)

    def laid_out(first, cells, between=""):
        gap = [between] * (x_columns == "Multi")
        return [first, *[each for cell in cells for each in (*gap, cell)][len(gap) :]]

    for clock, origin, unit, rows in segments:
        count = len(rows[0])
        lines += [[""], ["Channels", str(count)]]
        stated = {"Samples": str(len(rows)), "Date": "2026/03/01", "Time": clock}
        stated |= {"Y_Unit_Label": unit, "X_Dimension": "Time"}
        stated |= {"X0": spelt(origin), "Delta_X": spelt(step)}
        lines += [laid_out(key, [value] * count) for key, value in stated.items()]
        names = [f"c{n + 1}" for n in range(count)]
        lines += [[end], [*laid_out("X_Value", names, "X_Value"), "Comment"]]
        for n, row in enumerate(rows):
            x = "" if x_columns == "No" else spelt(origin + n * step)
            lines.append(laid_out(x, map(spelt, row), x))
    return "".join(separator.join(line) + "\r\n" for line in lines).encode()
