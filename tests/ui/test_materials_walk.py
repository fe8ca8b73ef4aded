import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

from lifegui.materials import database
from lifegui.ui.dialogs.prompts import Button
from lifegui.ui.materials.browser import DatabaseDialog
from lifegui.ui.materials.fitting import FitDialog
from lifegui.ui.widgets.theme import LIGHT
from tests.support import contents, reference_file
from tests.ui.driver import painted


def fit_file(user, kind, name):
    user.menu("New material")
    user.click(user.view.fit)
    dialog = user.dialog(FitDialog)
    user.choose(dialog.kind, kind)
    user.chosen_path = reference_file(name)
    user.click(dialog.import_button)
    plots = dialog.figures.currentWidget()
    assert min(painted(plot, LIGHT.series[0]) for plot in (plots.curves, plots.residuals)) > 100
    user.click(dialog.ok)
    return user.window.panel.form.current


def test_sn_tests_with_runouts(user):
    material = fit_file(user, "S-N", "tests/sn_with_runouts.csv")
    stress, cycles, runout = np.loadtxt(
        reference_file("tests/sn_with_runouts.csv"), delimiter=",", skiprows=1
    ).T

    def slope(used):
        return -np.polyfit(np.log(stress[used]), np.log(cycles[used]), 1)[0]

    def likelihood(limit, scatter, used):
        z = np.log(stress[used] / limit) / scatter
        return norm.logcdf(np.where(runout[used], -z, z)).sum()

    def limit(used):
        return minimize(lambda p: -likelihood(*p, used), [330, 0.05], method="Nelder-Mead").x[0]

    assert material.sn[0].stress == pytest.approx(limit(stress > 0), rel=1e-4)
    assert limit(stress <= 350) == pytest.approx(335, abs=1)  # pyLife's leaves out the upper levels
    assert material.sn[0].m == pytest.approx(slope(stress > 350))
    assert slope(runout == 0) == pytest.approx(6.94, abs=0.01)  # pyLife's slope takes every failure
    assert len(material.sn_tests[0].tests) == 40


def test_t23_rupture_tests(user):
    material = fit_file(user, "Larson", "tests/t23_rupture.csv")
    stress, t, hours = np.loadtxt(reference_file("tests/t23_rupture.csv"), delimiter=",").T
    columns = np.column_stack(
        [*(np.log10(stress) ** i / (t + 273.15) for i in range(3)), -np.ones(34)]
    )
    expected = np.linalg.lstsq(columns, np.log10(hours), rcond=None)[0]
    assert [*material.larson_miller.coefficients, material.larson_miller.C] == pytest.approx(
        expected
    )
    assert material.larson_miller.stress_range == (75, 400)


def test_search_duplicate_edit_export_delete_and_import(user, tmp_path):
    user.menu("Material database")
    dialog = user.dialog(DatabaseDialog)
    user.choose(dialog.serves, "IDD")
    dialog.list.selectAll()
    assert len(dialog.curves.plots["S-N"].exported) == 14
    dialog.search.setText("ly12")
    dialog.list.setCurrentRow(1)
    assert [dialog.list.item(i).isHidden() for i in range(3)] == [True, False, True]
    assert not dialog.form.isEnabled()
    user.click(dialog.commands["Duplicate"])
    user.type(dialog.form.fields["f_c"], "4")
    user.click(dialog.save)
    user.chosen_path, user.answer = tmp_path / "mine.toml", Button.Yes
    user.click(dialog.commands["Export…"])
    user.click(dialog.commands["Delete"])
    assert not database.named("LY12CZ (2)")
    user.click(dialog.commands["Import…"])
    assert database.find("LY12CZ (2)").f_c == 4
    dialog.reject()


def test_a_database_edit_changes_no_result_until_the_user_updates(user):
    entry = database.store(database.find("7075-T651").model_copy(update={"name": "Mine"}))
    user.example("out of phase")
    user.choose(user.window.panel.material, "Mine")
    life = user.result.life
    database.store(entry.material.model_copy(update={"f_tau": 6.0}), entry)
    user.select("Mine")
    assert user.view.differences.texts[1] == ["f_τ", "none", "6"]
    user.select("Shaft, out of phase")
    assert user.result.life == life
    user.select("Mine")
    user.click(user.view.update_button)
    user.select("Shaft, out of phase")
    assert user.result.f_tau == 6


def test_switching_units_changes_what_is_shown_and_nothing_stored(user):
    user.example("In-phase cycle")
    before = contents(user.workspace.project)
    for unit in ("Stress in ksi", "Temperature in °F", "Strain in %"):
        user.menu(unit)
    cycle = user.window.panel.load_form.fields["cycle"].rows.fields
    assert [part.edit.text() for key in ("strain", "temperature") for part in cycle[key].parts] == [
        "-0.3",
        "0.3",
        "392",
        "1112",
    ]
    assert user.view.loop.y_axis.title == "Stress σ [ksi]"
    assert "34.3" in user.view.banner.facts.text()  # 236.66 MPa
    user.window.panel.load_form.commit()
    user.select("Illustrative hot steel")
    user.window.panel.form.commit()
    assert contents(user.workspace.project) == before
