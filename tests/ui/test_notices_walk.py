"""Notices, their one-click remedies, and results whose method has been corrected."""

from pathlib import Path

import numpy as np
import pytest

from lifegui.ui.importing.dialog import ImportDialog
from tests.support import LINES_TOML, codes

FIXTURES = Path(__file__).parents[1] / "project" / "fixtures"
SINE = 'analysis = "{}"\n[history.sinusoids]\nsigma_x = {{ amplitude = {} }}\n'


def test_a_noisy_rig_record_gets_a_sound_life(user, write, tmp_path):
    seconds = np.arange(12_000) / 1000
    stress = np.where(seconds < 10, 100 - 150 * np.cos(2 * np.pi * seconds), -50)
    noise = np.random.default_rng(0).normal(0, 1, (2, len(seconds)))
    rows = (
        f"{t},{s:.2f},{n:.2f}" for t, s, n in zip(seconds, stress + noise[0], noise[1], strict=True)
    )
    user.menu("Import", write("rig.csv", "\n".join(["time [s],sigma_x [MPa],tau_xy [MPa]", *rows])))
    user.click(user.dialog(ImportDialog).ok)
    user.choose(user.window.panel.material, "LY12CZ")
    noisy = user.result.life
    assert "noise" in codes(user.result)
    user.press("Remove the noise")
    assert user.result.life == pytest.approx(
        1e5 * (230.6**2 / 150 / 250) ** (7.374 / 2) / 10, rel=0.06
    )
    assert (codes(user.result), user.view.banner.buttons) == ([], [])
    user.menu("Undo")
    assert user.result.life == noisy
    user.save_and_reopen(tmp_path)
    assert [button.text() for button in user.view.banner.buttons] == ["Remove the noise"]


@pytest.mark.parametrize("analysis", ["idd", "rainflow"])
def test_a_fitted_knee_is_one_click_away(user, write, analysis):
    lines = LINES_TOML + "knee = 1e6"
    user.menu("Open", write("a.toml", SINE.format(analysis, 290) + lines))
    assert user.result.life == pytest.approx(1e6 * (300 / 290) ** 8, rel=1e-3)
    user.press("knee")
    assert (user.headline, codes(user.result)) == ("Infinite life", [])


def test_survival_is_the_headline_or_says_why_not(user, write):
    user.menu("Open", write("a.toml", SINE.format("idd", 300) + LINES_TOML))
    user.type(user.fields["survival"], "97.5")
    assert (user.headline, codes(user.result)) == ("Life 10⁶ repetitions", ["survival"])
    user.select("Unnamed material")
    user.type(user.fields["delta_f"], "0.5")
    user.select("a")
    assert user.headline == "Life 3.753×10⁵ repetitions at 97.5 % survival"
    assert "Median&nbsp;life" in user.view.banner.facts.text()


def test_a_stored_life_by_the_old_automatic_signal_is_kept_until_run(user):
    user.menu("Open", FIXTURES / "format_1_findley.life")
    state = user.workspace.state(user.workspace.selection)
    assert (user.headline, user.workspace.modified) == ("Out of date", False)
    assert "1.513×10⁶" in state.message
    assert "Findley" in state.message
    user.click(user.view.run_button)
    assert user.result.life == pytest.approx(156_906, rel=1e-3)
