"""Small files that were once misread or refused. `expected.json` says what is right, and why."""

import json
from pathlib import Path

import pytest

from tests.support import assert_reads_as_expected

CASES = Path(__file__).parent / "reader_cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case(cli, name):
    wanted, (status, out, err) = EXPECTED[name], cli("inspect", CASES / name, "--json")
    if wanted.get("may_refuse"):
        assert (status, "NI_Scale" in err) == (2, True)
        return
    assert (status, err) == (0, "")
    read = json.loads(out)
    assert_reads_as_expected(name, read["rows"], read["channels"], wanted)
    if "time_step" in wanted:
        assert read.get("dt") == pytest.approx(wanted["time_step"])
    assert any("2 tables" in text for text in read["warnings"]) == (
        "never_silently_joined" in wanted
    )
    assert cli("inspect", CASES / name)[0] == 0
