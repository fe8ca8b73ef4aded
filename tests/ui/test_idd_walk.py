"""From a C-file to a life, in the window."""

import numpy as np
import pytest
from PySide6.QtCore import Qt

from lifegui import lfile
from lifegui.ui.importing.dialog import ImportDialog
from lifegui.ui.importing.sinusoids import SinusoidDialog
from lifegui.ui.state.workspace import Status
from lifegui.ui.widgets.theme import LIGHT
from tests.support import (
    COS,
    LINES,
    LINES_TOML,
    SIN,
    components,
    contents,
    reference_file,
    smooth_noise,
)
from tests.ui.driver import painted

PASTED_LINES = "k\tStress\tCycles\tm\n0\t300\t1e6\t8,0\n-1\t190\t1 000 000\t11\n"


def give_check_lines(user):
    analysis = user.workspace.project.items[user.workspace.selection].name
    user.choose(user.window.panel.material, "New material")
    user.paste(user.fields["sn"], PASTED_LINES)
    assert painted(user.view.curves.plots["S-N"], LIGHT.series[0]) > 200
    user.select(analysis)


def test_import_compute_watch_save_and_reopen(user, write, tmp_path):
    rows = "".join(f"{i / 32};{250 * SIN[i]};0;{140 * COS[i]}\n" for i in range(32))
    source = write("shaft.csv", "Time [s];σx [MPa];σy [MPa];τxy [MPa]\n" + rows.replace(".", ","))
    user.menu("Import", source)
    user.click(user.dialog(ImportDialog).ok)
    assert "no material" in user.view.banner.facts.text()
    give_check_lines(user)
    user.choose(user.fields["interpolation"].box, "trigonometric")
    assert user.headline == "Life 3.061×10⁵ repetitions"

    view = user.view
    view.playback.seek(0)
    user.click(view.playback.play_button)
    user.qtbot.waitUntil(lambda: view.playback.index > 0)
    view.playback.seek(view.trajectory.size - 1)
    assert painted(view.plane, LIGHT.ramp[-1]) > 50
    assert painted(view.stresses, LIGHT.series[0]) > 100
    assert painted(view.rotation, LIGHT.series[3]) > 100
    assert painted(view.damage, LIGHT.accent) > 100

    before = contents(user.workspace.project)
    user.menu("Save", tmp_path / "shaft.life")
    source.unlink()
    user.menu("New project")
    assert user.window.start_page.isVisible()
    user.menu("Open", tmp_path / "shaft.life")
    assert contents(user.workspace.project) == before
    assert (user.questions, user.window.isWindowModified()) == ([], False)
    assert user.headline == "Life 3.061×10⁵ repetitions"
    assert painted(user.view.stresses, LIGHT.series[0]) > 100


def test_sae_history(user):
    user.menu("Import", reference_file("tests/sae_transmission.txt"))
    dialog = user.dialog(ImportDialog)
    user.type(dialog.roles.rows[0].scale, "0,5")
    user.click(dialog.ok)
    give_check_lines(user)
    assert user.result.life == pytest.approx(2734, rel=1e-3)
    level = user.fields["static_level"]
    user.choose(level.choice.box, "mean")
    assert user.result.life == pytest.approx(1167.8, rel=1e-3)
    user.choose(level.choice.box, "typed")
    for part, text in zip(level.numbers.parts, ("151.31", "0", "0"), strict=True):
        assert user.result is None
        user.type(part, text)
    assert user.result.life == pytest.approx(2734, rel=1e-3)


def test_the_generator_makes_an_analysis(user):
    user.menu("Generate sinusoids")
    dialog = user.dialog(SinusoidDialog)
    for role, amplitude in (("sigma_x", "250"), ("tau_xy", "140")):
        user.type(dialog.form.fields[role].rows.fields["amplitude"], amplitude)
    user.click(dialog.ok)
    give_check_lines(user)
    assert user.result.life == pytest.approx(306_121, rel=1e-3)


def test_cursor_step_worst_stretch_and_densities(user):
    user.example("service load")
    view = user.view
    middle = view.damage.box.sceneBoundingRect().center().toPoint()
    user.qtbot.mouseClick(view.damage.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    index = view.playback.index
    assert index == pytest.approx(view.trajectory.size / 2, rel=0.02)
    user.click(view.playback.forward)
    assert view.playback.index == index + view.trajectory.steps
    user.click(view.worst)
    assert view.stresses.cursor_line.value() == pytest.approx(17.4, abs=0.2)  # D's largest rise
    for layer in ("path length", "of damage"):
        user.choose(view.layer, layer)
        assert painted(view.plane, LIGHT.ramp[-1]) > 0


def test_a_long_job_draws_as_it_computes_and_can_be_cancelled(user, write, tmp_path):
    np.save(tmp_path / "long.npy", np.random.default_rng(0).normal(0, 60, (2_100_000, 2)))
    history = 'file = "long.npy"\nsigma_x = 1\ntau_xy = 2'
    user.window.commands.files.open(
        write("l.toml", f'analysis = "idd"\n[history]\n{history}{LINES_TOML}')
    )
    user.qtbot.waitUntil(lambda: bool(user.view and user.view.playback.index), timeout=60_000)
    assert user.headline == "Running…"
    assert not user.view.trajectory.complete
    assert painted(user.view.damage, LIGHT.accent) > 0
    user.click(user.window.job_status.cancel)
    assert user.workspace.state(user.workspace.selection).status is Status.STALE
    assert user.view.run_button.isVisible()


def test_a_long_record_that_is_drawn_as_it_runs_ends_whole(user):
    history = components(smooth_noise(1_500_000).T)
    inputs = lfile.load({"analysis": "idd", "history": history, "material": {"sn": LINES}})
    workspace = user.workspace
    workspace.edit(*workspace.project.with_inputs(inputs.detached()))
    workspace.run(workspace.selection)
    user.settle()
    plane, _ = user.view.report_plots(brief=False)[-1]
    assert painted(plane, LIGHT.ramp[-1]) > 20
    with user.view.rotation.standing_alone():
        x, y = user.view.rotation.traces[0].item.getData()
    assert y[x < 500_000].max() == pytest.approx(user.view.trajectory.delta_tau[:500_000].max())
