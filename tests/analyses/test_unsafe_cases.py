"""Small L-files that once gave a plausible wrong number, and others of their kinds."""

import json
from pathlib import Path

import numpy as np
import pytest

import lifegui
from lifegui import lfile
from lifegui.cli import main
from lifegui.signals.units import UnitSystem
from tests.support import COS, LINES, SIN, TENSION, codes, creep, idd, rainflow, solved, text_of

CASES = Path(__file__).parent / "unsafe_cases"
RIGHT = {
    "01a": {"life_at_survival": 2.417e5},
    "01c": {"load_factor": 1.010, "load_factor_at_survival": 0.8327},
    "02": "total_strain",
    "03": {"life": 156_906},
    "04a": {"life": 1e6},
    "04b": {"life": 1e6},
    "05": "range",
    "06": {"further_stress": 132.4, "further_temperature": 600},
    "07": {"life": 1.602e6, "bar_angle": 180},
    "08a": "cleaning",
    "08b": "cleaning",
    "09a": "role",
    "09b": "role",
    "09c": "role",
    "10a": "range",
    "10b": "range",
    "10c": "strength",
    "10d": "range",
    "11_risk": "duration",
    "12a": "noise",
    "12b": "static_level",
    "14": {"rupture_time": 64},
}


def path_of(case):
    (path,) = CASES.glob(f"{case}_*.toml")
    return path


def remedied(case):
    project = solved(path_of(case))
    key = next(reversed([*project.items]))
    (remedy,) = (each.remedy for each in project.current_result(key).raised if each.remedy)
    return project.remedied(key, remedy).inputs(key).run()


@pytest.mark.parametrize("case", RIGHT)
def test_each_case_from_the_command_line(case, capsys):
    assert main(["run", str(path_of(case)), "--json"]) == 0
    result, right = json.loads(capsys.readouterr().out), RIGHT[case]
    assert [notice["text"] for notice in result["notices"]] == result["warnings"]
    if isinstance(right, str):
        assert right in [notice["code"] for notice in result["notices"]]
    else:
        assert {key: result[key] for key in right} == pytest.approx(right, rel=1e-3)


@pytest.mark.parametrize(
    ("case", "life", "tolerance"),
    [("02", 3579, 5e-3), ("12a", 5e5, 0.05), ("12b", 1_601_807, 1e-3)],
)
def test_a_remedy_gives_the_right_life(case, life, tolerance):
    result = remedied(case)
    assert result.life == pytest.approx(life, rel=tolerance)
    assert set(codes(result)) <= {"estimated"}


def test_notices_are_worded_in_the_users_units():
    (hot,), (strong,) = (lifegui.run(path_of(case)).raised for case in ("10d", "10c"))
    shown = UnitSystem(stress="ksi", temperature="°F")
    assert "752 °F, outside their range of validity, 50 to 104 °F" in hot.worded(shown)
    assert "101.5 ksi" in strong.worded(shown)


def test_a_level_that_moves_is_named():
    for order in ([0, 300], [0, 300] * 20):
        stress = np.concatenate([level + np.tile([30, -30], 2000 // len(order)) for level in order])
        for level in (None, "centre"):
            assert "duty cycle" in text_of(
                idd({"stress": stress}, static_level=level), "static_level"
            )


@pytest.mark.parametrize("analysis", ["idd", "rainflow"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_bar_is_judged_on_its_worse_side(analysis, sign, tmp_path):
    bending = {"values": sign * np.pi * (100 + 200 * SIN) / 4, "unit": "Nm"}
    history = {"bending": bending, "force": {"values": np.full(32, 5000 * np.pi), "unit": "N"}}
    spec = {"analysis": analysis, "history": history | {"section": {"diameter": 20}}}
    inputs = lfile.load(spec | {"material": {"sn": LINES}})
    lfile.export(inputs, tmp_path / "bar.toml")
    for result in (inputs.run(), lifegui.run(tmp_path / "bar.toml")):
        assert result.life == pytest.approx(1e6 * 300**8 / (200 * 350) ** 4, rel=1e-3)
        assert result.bar_angle == 90 - 90 * sign


@pytest.mark.parametrize("angle", [0, 30, 45, 90])
def test_a_compression_diagram_serves_any_axis(angle):
    cos, sin, stress = (
        np.cos(np.radians(angle)),
        np.sin(np.radians(angle)),
        np.array([100, 100, -100, -100]),
    )
    history = {"sigma_x": stress * cos**2, "sigma_y": stress * sin**2, "tau_xy": stress * sin * cos}
    history["time"] = {"values": [0, 2048, 2048, 2049], "unit": "h"}
    diagrams = [
        {"form": "basquin", "sigma_0": 400, "b": 6},
        {"form": "basquin", "sigma_0": 200, "b": 6, "side": "compression"},
    ]
    assert creep(history, diagrams, after="hold", rule="robinson").rupture_time == pytest.approx(
        2048 + 32
    )


@pytest.mark.parametrize(
    ("header", "roles", "words"),
    [
        ("Axial [MPa],Torsion [MPa]", {"stress": 1}, "'Torsion' [MPa] has no role"),
        ("stress,tau", {"tau_xy": 2}, "sigma_x is taken as zero"),
        ("sigma_x,tau_xy", {"sigma_x": 2, "tau_xy": 1}, "against its name"),
        ("Force,Cycle", {"stress": 1}, "against its name"),
        ("a [ksi],b", {"stress": {"column": 1, "unit": "MPa"}}, "against the file's unit"),
        ("Force [kN],b", {"stress": {"column": 1, "unit": "MPa", "scale": 3}}, ""),
        ("stress,b", {"sigma_y": 1}, ""),
    ],
)
def test_roles_against_the_file(write, header, roles, words):
    text = text_of(idd({"file": write("a.csv", f"{header}\n100,50\n-100,-50\n"), **roles}), "role")
    assert words in text if words else not text


@pytest.mark.parametrize("analysis", ["idd", "rainflow"])
@pytest.mark.parametrize(("hot_under_load", "expected"), [(True, ["range"]), (False, [])])
def test_only_the_temperature_of_the_damage_counts(write, analysis, hot_under_load, expected):
    stress = np.concatenate([np.tile(250 * SIN, 9), np.tile(80 * SIN, 9)])
    hot = (np.arange(len(stress)) < len(stress) / 2) == hot_under_load
    rows = [
        f"{s:.3f},20,{'' if i % 4 else 400 * h}"
        for i, (s, h) in enumerate(zip(stress, hot, strict=True))
    ]
    path = write("a.csv", "\n".join(["stress [MPa],Room [°C],Part [°C]", *rows]))
    spec = {"analysis": analysis, "history": {"file": path}, "material": {"sn": LINES}}
    assert codes(lifegui.run(spec)) == expected


@pytest.mark.parametrize("analysis", ["idd", "rainflow"])
@pytest.mark.parametrize(
    ("amplitude", "expected"), [(400, ["range"]), (280, []), (210, []), (190, ["range"])]
)
def test_lives_are_held_against_the_tests(analysis, amplitude, expected):
    spec = {"analysis": analysis, "history": {"sigma_x": amplitude * SIN}}
    assert codes(lifegui.run(spec | {"material": {"name": "7075-T651"}})) == expected


def test_idd_doubts_a_limit_among_the_failures():
    spec = {"analysis": "idd", "history": {"sigma_x": 260 * SIN}, "material": {"name": "7075-T651"}}
    assert codes(lifegui.run(spec | {"settings": {"mode": "breaking", "n_r": 1e5}})) == ["range"]
    assert codes(lifegui.run(spec | {"settings": {"mode": "breaking", "n_r": 1e7}})) == []


@pytest.mark.parametrize(
    ("analysis", "history", "name"),
    [
        ("tmf", {"strain": 0.01 * SIN}, "Man-Ten"),
        (
            "risk",
            {"locations": [{"blocks": [{"hours": 1, "stress": 450, "temperature": 300}]}]},
            "316H",
        ),
        ("series", {"tests": [{"sigma_a": 200, "sigma_m": 250, "cycles": 1e5}]}, "7075-T651"),
    ],
)
def test_every_analysis_knows_the_strength(analysis, history, name):
    spec = {
        "analysis": analysis,
        "history": history,
        "settings": {"delta_c": 0.5} if analysis == "risk" else {},
    }
    for ultimate, passes in ((400, True), (900, False)):
        result = lifegui.run(spec | {"material": {"name": name, "ultimate": ultimate}})
        assert ("strength" in codes(result)) == passes


def test_a_renamed_illustrative_material_stays_so():
    spec = rainflow([100, -100], {"name": "Mine", "illustrative": True})
    assert codes(lifegui.run(spec)) == ["estimated"]


@pytest.mark.parametrize("analysis", ["idd", "rainflow"])
def test_survival_lowers_the_limit_by_its_own_scatter(analysis):
    """At 97.7 %, z is 2: the line falls by e^(−2·0.4/8), and the limit by e^(−2·0.1)."""
    material = {"sn": [TENSION], "delta_f": 0.4, "knee": 1e6, "limit_scatter": 0.1}
    knee = {"mode": "breaking", "n_r": 1e6} if analysis == "idd" else {"miner": "cutoff"}
    spec = {"analysis": analysis, "material": material}
    spec["settings"] = {"survival": 0.9772498681, "target_life": 1e9, **knee}
    limit = 300 * np.exp(-0.2)
    above, below = (
        lifegui.run(spec | {"history": {"stress": f * limit * SIN}}) for f in (1.01, 0.99)
    )
    assert above.life_at_survival == pytest.approx(1e6 * np.exp(0.8) / 1.01**8, rel=1e-3)
    assert (above.life, above.meets_target) == (np.inf, False)
    assert (below.life_at_survival, below.meets_target) == (np.inf, True)
    assert (below.load_factor, below.load_factor_at_survival) == pytest.approx(
        (np.exp(0.2) / 0.99, 1 / 0.99), rel=1e-3
    )


@pytest.mark.parametrize("equivalent", ["projection", "findley", "signed_mises"])
def test_the_load_factor_at_survival_gives_the_target(equivalent):
    history, material = (
        {"sigma_x": 80 + 200 * SIN, "tau_xy": 90 * COS},
        {"delta_f": 0.5, "ultimate": 600},
    )
    settings = {
        "equivalent": equivalent,
        "mean_stress": "goodman",
        "survival": 0.9,
        "target_life": 2e5,
    }
    result = lifegui.run(rainflow(history, material, **settings))
    assert result.life_at_survival == pytest.approx(result.life * np.exp(-0.5 * 1.281552), rel=1e-3)
    scaled = {role: values * result.load_factor_at_survival for role, values in history.items()}
    assert lifegui.run(rainflow(scaled, material, **settings)).life_at_survival == pytest.approx(
        2e5, rel=1e-3
    )


def test_every_creep_figure_has_its_value_at_survival():
    material = {"durability": {"form": "basquin", "sigma_0": 400, "b": 6}, "delta_c": 0.6}
    settings = {"rule": "robinson", "survival": 0.8413447461, "wanted_time": 1000}
    spec = {"analysis": "creep", "history": {"steps": [[500, 100]]}, "material": material}
    result, life = lifegui.run(spec | {"settings": settings}), 4096 * np.exp(-0.6)
    assert result.rupture_time_at_survival == pytest.approx(life)
    assert result.remaining_life_at_survival == pytest.approx(life - 500)
    assert result.safety_factor_at_survival == pytest.approx((life / 500) ** (1 / 6))
    assert result.further_stress_at_survival == pytest.approx(
        100 * ((life - 500) / 1000) ** (1 / 6)
    )


def hot_cycle(strain, seconds):
    history = {"strain": strain, "time": {"values": seconds, "unit": "s"}}
    spec = {"analysis": "tmf", "history": history, "material": {"name": "Illustrative hot steel"}}
    return lambda temperature: lifegui.run(spec | {"settings": {"temperature": temperature}})


def test_holds_are_named_with_their_direction():
    held = np.array([0, 0.003, 0.003, -0.003, 0])
    tensile, compressive = (hot_cycle(sign * held, [0, 3, 603, 609, 612]) for sign in (1, -1))
    assert "too short" in text_of(tensile(600), "hold")
    assert "too long" in text_of(compressive(600), "hold")
    assert "overestimated" not in " ".join(compressive(600).warnings)
    assert codes(compressive(20)) == ["estimated"]
    assert "hold" not in codes(hot_cycle(0.003 * SIN, np.arange(32) * 10)(600))


def risk(*sources, **settings):
    history = {"locations": [{"sources": list(sources)}]}
    settings = {"delta_c": 0.5, "delta_f": 0.5, **settings}
    return lifegui.run({"analysis": "risk", "history": history, "settings": settings})


def test_a_link_can_fill_the_period():
    link = {"analysis": str(CASES / "11_source.toml")}
    hours = lifegui.run(link["analysis"]).rupture_time
    for entry, period in (
        ({"fills_period": True}, {"period_name": "years"}),
        ({"repetitions": "all"}, {"period_hours": 8766}),
    ):
        result = risk(link | entry, periods=[hours / 8766], **period)
        assert (result.risk, result.notices) == (pytest.approx([0.5]), [])
    assert "more than all" in text_of(
        risk(link | {"repetitions": 25}, period_name="days"), "duration"
    )
    with pytest.raises(lifegui.InputError, match="period_hours"):
        risk(link | {"fills_period": True})


def test_links_of_different_materials_are_named():
    hot, cold = ({"analysis": str(path_of(case))} for case in ("06", "03"))
    assert "'316H'" in text_of(risk(hot, cold), "material")
    assert "material" not in codes(risk(hot, {"analysis": str(CASES / "11_source.toml")}))
