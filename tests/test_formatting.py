import pytest

from lifegui.formatting import editable, number, parse_number


@pytest.mark.parametrize(
    ("value", "text"),
    [(291357, "2.914×10⁵"), (1167.8, "1168"), (9999.9, "10⁴"), (-0.18312, "−0.1831"), (-0.0, "0")],
)
def test_number(value, text):
    assert number(value) == text


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e6", 1e6),
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("1 000 000", 1e6),
        ("−3×10⁻²", -0.03),
        ("10^5", 1e5),
    ],
)
def test_parse_number(text, value):
    assert parse_number(text) == value == parse_number(editable(value))


@pytest.mark.parametrize("text", ["1,000", "nan", "1e999", "1_0", "12 MPa", "1,2,3"])
def test_doubtful_text_is_no_number(text):
    with pytest.raises(ValueError, match=text):
        parse_number(text)
