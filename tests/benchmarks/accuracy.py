"""Each method's defaults on the measured tension-torsion tests."""

import pytest

from tests.support import is_combined_or_has_a_mean, measured_series


def main():
    for material in ("7075-T651", "LY12CZ"):
        try:
            result = measured_series(material, is_combined_or_has_a_mean)
        except pytest.skip.Exception as absent:
            print(absent)
            return
        for method, score in result.methods.items():
            print(
                f"{material}, {result.tests} tests, {method}:",
                {k: round(v, 2) for k, v in score.items()},
            )
