import numpy as np
import pytest

from lifegui import lfile
from lifegui.analyses.idd.following import Follower
from lifegui.errors import InputError
from lifegui.mechanics.idd.kernel import DAMAGE_TOLERANCE
from tests.signals import writers
from tests.support import LINES, codes, idd, smooth_noise

SAMPLES = np.round(smooth_noise(600, 2).T + np.array([40, 0]), 2)
SAMPLES[:80] = np.round(SAMPLES[:80])
TEXT = "Rig 4\ntime [s];σx [MPa];τxy [MPa]\n" + "\n".join(
    f"{i};{x:g};{t:g}" for i, (x, t) in enumerate(SAMPLES)
)


def follower(path, **settings):
    spec = {"analysis": "idd", "history": {"stress": [0, 1]}, "material": {"sn": LINES}}
    return Follower(lfile.load(spec | {"settings": settings}), path, {}, 100)


@pytest.mark.parametrize(
    "data",
    [TEXT.encode(), TEXT.replace("\n", "\r\n").replace(".", ",").encode("utf-16")],
    ids=["plain", "windows"],
)
@pytest.mark.parametrize("given", [None, [10, 0, 5]])
def test_the_final_damage_is_that_of_the_finished_file(tmp_path, data, given):
    path = tmp_path / "rig.csv"
    following = follower(path, static_level=given)
    for end in [0, *sorted(np.random.default_rng(1).integers(len(data), size=40)), len(data)]:
        path.write_bytes(data[:end])
        so_far = following.poll()
    assert so_far.samples == len(SAMPLES) - 1  # the last line may be half written
    so_far = following.poll(finished=True)
    x, t = SAMPLES[:100].mean(axis=0)
    assert so_far.level == pytest.approx(given or [x, 0, t])
    # A short finished file is integrated in finer steps, for its drawing.
    whole = idd({"file": path}, static_level=so_far.level, repeat=False)
    assert (so_far.damage, so_far.life_hours) == pytest.approx(
        (whole.damage, whole.life_hours), rel=DAMAGE_TOLERANCE
    )


@pytest.mark.parametrize("later", [TEXT[:900], TEXT.replace("Rig 4", "Rig 5") + "\n"])
def test_a_cut_or_replaced_file_is_reported(write, later):
    following = follower(write("rig.csv", TEXT))
    following.poll()
    write("rig.csv", later)
    with pytest.raises(InputError, match="cut or replaced"):
        following.poll()


def test_a_bad_row_is_named_by_its_line_in_the_file(write):
    following = follower(write("rig.csv", TEXT))
    following.poll()
    write("rig.csv", TEXT + "\n600;oops;1\n601;1;1\n")
    with pytest.raises(InputError, match="line 603"):
        following.poll()


def lvm_with_a_pause():
    rows = SAMPLES[:, :1]
    return writers.lvm([("12:00:00", 0, "MPa", rows[:300]), ("12:10:00", 0, "MPa", rows[300:])])


@pytest.mark.parametrize(
    "data",
    [lvm_with_a_pause(), writers.famos([("stress", "MPa", SAMPLES[:, 0])])],
    ids=["lvm", "famos"],
)
def test_a_followed_file_is_read_as_its_import_is(tmp_path, data):
    following = follower(path := tmp_path / "rig.dat", static_level=[10, 0, 0])
    for end in [0, *sorted(np.random.default_rng(1).integers(len(data), size=20)), len(data)]:
        path.write_bytes(data[:end])
        following.poll()
    so_far = following.poll(finished=True)
    whole = idd({"file": path}, static_level=[10, 0, 0], repeat=False)
    assert (so_far.samples, so_far.damage, so_far.life_hours) == pytest.approx(
        (len(SAMPLES), whole.damage, whole.life_hours), rel=DAMAGE_TOLERANCE
    )


def test_following_raises_the_notices_of_the_finished_file(tmp_path):
    noisy = 300 * np.sin(np.arange(6000) * np.pi / 500) + np.random.default_rng(0).normal(
        0, 2, 6000
    )
    lines = ["stress,Temperature [°C]\n", *(f"{value:.2f},400\n" for value in noisy)]
    following = follower(path := tmp_path / "rig.csv")
    for end in (500, 3000, 5990, 6001):
        path.write_text("".join(lines[:end]), encoding="utf-8")
        following.poll(finished=end == 6001)
    whole = idd({"file": path})
    assert {"noise", "range"} <= {*codes(whole)}
    assert [each.worded() for each in following.notices] == whole.warnings
