"""`lifegui validate`: the check cases, on this installation."""

import argparse

from lifegui import lfile
from lifegui.cli.terminal import print_json, print_table, progress


def validate(arguments: argparse.Namespace) -> int:
    from lifegui.studies import validation

    with progress("Validating") as monitor:
        rows = validation.validate(lfile.run, monitor)
    if arguments.json:
        print_json(rows)
    else:
        print_table(validation.as_table(rows))
        print(validation.verdict(rows))
    return 0 if all(row["passed"] for row in rows) else 1
