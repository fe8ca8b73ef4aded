"""Text files as particular programs write them, and numbers as people spell them."""

import pytest

from lifegui.errors import InputError
from lifegui.signals.readers import read_table
from lifegui.signals.table import ReadOptions
from tests.support import idd

ABAQUS = """
                              S:S11 PI: PART-1-1    S:S12 PI: PART-1-1
                  X             E: 12 IP: 1           E: 12 IP: 1

                  0.                   1.5                   4.
                500.E-03              -2.5                   5.
                  1.                   3.5                   6.
"""
COMSOL = """% Model:              bar.mph
% Version:            COMSOL 6.2.0.290
% Date:               Mar 1 2026, 10:12
% Table:              Table 1 - Point Evaluation 1
% Time (s)               Stress tensor, xx-component (N/m^2), Point: (0.001, 0)
0                        1.5
0.5                      -2.5
1                        3.5
"""
GRAPHTEC = """Vendor,GRAPHTEC Corporation
Model,GL220
Sampling,500ms
AMP Settings
CH,Signal name,Input,Range,Filter,Span
CH1," CH 1",TEMP,TC_K,Off,200.0,0.0,degC
Data
Number,Date&Time,ms,CH1,Alarm1-10,AlarmOut
NO.,Time,ms,degC,A1234567890,A1234
1,2026/03/01 12:00:00,0,+  1.5,LLLLLLLLLL,LLLL
2,2026/03/01 12:00:00,500,-  2.5,LLLLLLLLLL,LLLL
3,2026/03/01 12:00:01,0,+  3.5,LLLLLLLLLL,LLLL
"""
PREPOST = """Curveplot
Bar
Time
X-stress
Element no.
12 #pts=3
* Minval= -2.5 at time= 0.5
* Maxval= 3.5 at time= 1.0
 0.0000000000e+00    1.5000000000e+00
 5.0000000000e-01   -2.5000000000e+00
 1.0000000000e+00    3.5000000000e+00
endcurve
"""
# The file, and the name and unit of its channel that holds 1.5, −2.5, 3.5.
MADE_BY = {
    "Abaqus": (ABAQUS, "S:S11 PI: PART-1-1 E: 12 IP: 1", ""),
    "COMSOL": (COMSOL, "Stress tensor, xx-component", "N/m^2"),
    "COMSOL, as CSV": (
        '% Model,bar.mph\n% Time (s),"sx (MPa), Point: 3"\n0,1.5\n0.5,-2.5\n1,3.5\n', "sx", "MPa"
    ),
    "Graphtec": (GRAPHTEC, "CH1", "degC"),
    "LS-PrePost": (PREPOST, "X-stress", ""),
    "Workbench": (
        "\tTime [s]\tMaximum [MPa]\n1\t0,\t1,5\n2\t0,5\t-2,5\n3\t1,\t3,5\n", "Maximum", "MPa"
    ),
    "an empty column": ("t [s],,a [MPa],\n0,,1.5,\n0.5,,-2.5,\n1,,3.5,\n", "a", "MPa"),
    "an unnamed empty column": ("t [s],a [MPa]\n0,1.5,\n0.5,-2.5,\n1,3.5,\n", "a", "MPa"),
    "a label of two words": (
        "t[s] Phase   a[MPa]\n0    hold    1.5\n0.5  ramp up -2.5\n1    hold    3.5\n", "a", "MPa"
    ),
    "a joined unit": ("t,StressKsi\n0,1.5\n0.5,-2.5\n1,3.5\n", "Stress", "Ksi"),
    "per cent with an exponent": ("t,a\n0,1.5%\n0.5,-25E-01%\n1,3.5%\n", "a", "%"),
    "full width": ("t,a [MPa]\n０,１．５\n０．５,－２．５\n１,３．５\n", "a", "MPa"),
    "brackets": ("t,a [MPa]\n0,1.5\n0.5,(2.5)\n1,3.5\n", "a", "MPa"),
    "trailing minus": ("t;a [MPa]\n0;1,5\n0,5;2,5-\n1;3,5\n", "a", "MPa"),
    "typed units": ("t,a\n0 s,1.5 MPa\n500 ms,-2500 kPa\n1 s,3.5MPa\n", "a", "MPa"),
    "typed units among spaces": ("t a\n0 s 1.5 MPa\n0.5 s -2.5 MPa\n1 s 3.5 MPa\n", "a", "MPa"),
}  # fmt: skip


@pytest.mark.parametrize("maker", MADE_BY)
def test_the_time_and_the_channel_are_found(write, maker):
    text, name, unit = MADE_BY[maker]
    channels = read_table(write("a.txt", text)).channels
    by_values = {tuple(channel.values.round(9)): channel for channel in channels}
    assert (0, 0.5, 1) in by_values
    assert by_values[1.5, -2.5, 3.5].name.startswith(name)
    assert by_values[1.5, -2.5, 3.5].unit == unit


@pytest.mark.parametrize(
    "text",
    [
        "X,CH1,Start,Increment,\nSequence,Volt,-1.2e-03,4.0e-08\n0,1.5,\n1,-2.5,\n",
        "CH1,Start,Increment,\nVolt,-1.2e-03,4.0e-08\n1.5,\n-2.5,\n",
        "CH1(V),t0 = -1.2e-03s, tInc = 4.0e-08,\n1.5,,\n-2.5,,\n",
    ],
)
def test_rigol_gives_its_step_beside_the_names(write, text):
    table = read_table(write("a.csv", text))
    assert (table.step, table.channels[-1].name) == (4e-8, "CH1")
    assert table.channels[-1].values.tolist() == [1.5, -2.5]


def test_a_typed_unit_of_another_kind_is_refused(write):
    with pytest.raises(InputError, match="line 3 has the unit kN"):
        read_table(write("a.csv", "t,a\n0,1.5 MPa\n1,2.5 kN\n2,3.5 MPa\n"))


def test_an_hour_that_repeats_is_not_to_be_sorted(write):
    clock = ["02:20", "02:40", "02:00", "02:20", "02:40", "03:00"]
    rows = "".join(f"2026-10-25 {time}:00,{(-1) ** n * 300}\n" for n, time in enumerate(clock))
    path = write("a.csv", f"time,stress\n{rows}")
    with pytest.raises(InputError, match=r"line 4.*summer_time = true"):
        idd({"file": path})
    time = read_table(path, ReadOptions(summer_time=True)).channels[0]
    assert time.values.tolist() == [1200 * n for n in range(6)]


def test_dates_with_a_month_name_and_a_first_row_without_readings(write):
    text = "Date,Stress\n14 Mar 2026 23:59:59,\n15 Mar 2026 00:00:00,1.5\n15 Mar 2026 00:00:02,2\n"
    time, stress = read_table(write("a.csv", text)).channels
    assert (time.values.tolist(), stress.summary()["missing"]) == ([0, 1, 3], 1)
