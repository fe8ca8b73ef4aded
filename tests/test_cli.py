import json

import numpy as np
import pytest

from tests.support import LINES_TOML, reference_file


@pytest.fixture
def job(write):
    write("c.csv", "time [s],sigma_x [MPa]\n0,350\n1,-350\n")
    return write("l.toml", f'analysis = "idd"\n[history]\nfile = "c.csv"\n{LINES_TOML}')


def test_run_prints_a_table(cli, job):
    status, out, err = cli("run", job)
    assert (status, err) == (0, "")
    assert "Life 2.914×10⁵ repetitions" in out


def test_json_is_an_object_for_one_lfile_and_otherwise_a_list(cli, job, tmp_path):
    one = json.loads(cli("run", job, "--json", "--project", tmp_path / "p.life")[1])
    assert one.keys() >= {"analysis", "warnings", "damage", "life", "t_r", "t_c", "t_tau"}
    assert json.loads(cli("run", tmp_path / "p.life", "--json")[1]) == [one]
    assert len(json.loads(cli("run", job, tmp_path / "p.life", "--json")[1])) == 2


def test_an_infinite_life_is_null(cli, job, write):
    write("c.csv", "5\n5\n")
    assert json.loads(cli("run", job, "--json")[1])["life"] is None


def test_series_ends_at_the_damage(cli, job, tmp_path):
    cli("run", job, "--series", tmp_path / "s.csv")
    series = np.genfromtxt(tmp_path / "s.csv", delimiter=",", names=True)
    assert series["damage"][-1] == pytest.approx(1 / 291_357, rel=1e-3)
    assert series["time_s"][-1] == pytest.approx(2)


@pytest.mark.parametrize(("flag", "name"), [("--series", "c.csv"), ("--project", "l.toml")])
def test_an_output_never_replaces_an_input(cli, job, tmp_path, flag, name):
    before = (tmp_path / name).read_bytes()
    assert cli("run", job, flag, tmp_path / name)[0] == 2
    assert (tmp_path / name).read_bytes() == before


def test_inspect(cli, write):
    assert json.loads(cli("inspect", write("a.csv", "s [ksi]\n1\nNaN\n-2\n"), "--json")[1]) == {
        "rows": 3,
        "channels": [{"name": "s", "unit": "ksi", "min": -2, "max": 1, "missing": 1}],
        "warnings": ["Channel 1 's' [ksi] has gaps: 1 missing, from row 2 (line 3)."],
    }


@pytest.mark.parametrize(
    "words", [["run", "no.toml"], ["run", "no.life"], ["inspect", "no.csv"], ["no.life"]]
)
def test_bad_input_is_one_line_and_status_two(cli, words):
    status, out, err = cli(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words[-1] in err


def test_sae_history(cli, write):
    file = reference_file("tests/sae_transmission.txt").as_posix()
    history = f'file = "{file}"\nsigma_x = {{ column = 1, scale = 0.5 }}'
    path = write("l.toml", f'analysis = "idd"\n[history]\n{history}\n{LINES_TOML}')
    assert json.loads(cli("run", path, "--json")[1])["life"] == pytest.approx(1167.8, rel=1e-3)
