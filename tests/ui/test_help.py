import re

import pytest
from PySide6.QtCore import QUrl

from lifegui import manual
from lifegui.files import DOCS
from lifegui.studies.registry import KINDS
from lifegui.ui.dialogs.help import HelpDialog


def test_the_manual_opens_at_the_current_view(user):
    user.example("Steel 1")
    user.menu("Manual")
    dialog = user.dialog(HelpDialog)
    assert dialog.text.toPlainText().startswith("Creep rupture")
    dialog.text.anchorClicked.emit(QUrl("materials.md#units"))
    assert dialog.text.toPlainText().startswith("Materials")
    dialog.reject()


def test_every_page_is_listed():
    assert (
        {*map(manual.page_of, KINDS)}
        < {*manual.PAGES}
        == {p.stem for p in DOCS.glob("*.md")} - {"development"}
    )


@pytest.mark.parametrize("name", manual.PAGES)
def test_links_lead_to_pages(name):
    assert set(re.findall(r"\]\(([\w-]+)\.md", manual.page(name))) <= set(manual.PAGES)


def test_equations_are_set_with_subscripts_and_powers():
    expected = "<p>ds<sub>r</sub>²·s<sup>m−1</sup> <code>n_r</code></p>\n"
    assert manual.as_html("ds_r²·s^(m−1) `n_r`") == expected
