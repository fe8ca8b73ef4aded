"""The `lifegui` command."""

import argparse
import io
import json
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lifegui import lfile
from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.errors import InputError, located, suggest
from lifegui.files import write_columns
from lifegui.formatting import number
from lifegui.mechanics.progress import SILENT, Monitor
from lifegui.project.document import Analysis, Project
from lifegui.project.filetypes import is_project
from lifegui.schema import validated
from lifegui.signals.quality import findings
from lifegui.signals.readers import read_table
from lifegui.signals.table import ReadOptions
from lifegui.signals.units import UnitSystem
from lifegui.studies.batch.cases import Batch, write_table
from lifegui.version import __version__

BAD_INPUT = 2
_QUIET_SECONDS = 0.5
_MOST_CASES = 20


@contextmanager
def _progress(label: str) -> Iterator[Monitor]:
    """A percentage on the terminal, once the work has taken a noticeable time."""
    if not sys.stderr.isatty():
        yield SILENT
        return
    next_time = time.monotonic() + _QUIET_SECONDS

    def report(fraction: float) -> None:
        nonlocal next_time
        if time.monotonic() >= next_time:
            next_time = time.monotonic() + 0.1
            print(f"\r{label:.60} {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield Monitor(report)
    finally:
        print("\r" + " " * 66 + "\r", end="", file=sys.stderr, flush=True)


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())


def _print_json(data: Any) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def _gather(arguments: argparse.Namespace) -> tuple[Project, list[tuple[Path, str]]] | Batch:
    """All the files as one project, and each analysis's file and key; or else the one batch."""
    project, analyses = Project(), []
    series, keeps = arguments.series, arguments.project or arguments.report
    for path in arguments.files:
        with _progress(f"Reading {path.name}") as monitor:
            if is_project(path):
                from lifegui.project import storage

                stored = storage.load(path, monitor)
                project, keys = project.merged(stored)
            else:
                inputs = lfile.read(path, monitor)
                if isinstance(inputs, Batch):
                    if keeps or len(arguments.files) > 1:
                        raise InputError(
                            f"{path}: run a [batch] by itself, with no --project or --report. "
                            "--series writes its table."
                        )
                    return inputs
                if series and inputs.oscillogram and inputs.oscillogram.was_read_from(series):
                    raise InputError(
                        f"{series}: this is the C-file itself. Give --series another name."
                    )
                project, key = project.with_inputs(inputs.detached() if keeps else inputs)
                keys = [key]
        analyses += [(path, key) for key in keys if project.get(Analysis, key)]
    return project, analyses


def _write_series(target: Path, runs: Sequence[tuple[Inputs[Any], Result]]) -> None:
    for count, (inputs, result) in enumerate(runs, start=1):
        path = target if len(runs) == 1 else target.with_stem(f"{target.stem}-{count}")
        write_columns(path, inputs.kind.series(inputs, result))


def _run_batch(batch: Batch, arguments: argparse.Namespace) -> int:
    target = arguments.series
    if target and target.exists() and any(map(target.samefile, batch.files)):
        raise InputError(f"{target}: the batch reads this file. Give --series another name.")
    with located(arguments.files[0]), _progress(batch.name) as monitor:
        result = batch.run(monitor)
    if target:
        write_table(target, result)
    if arguments.json:
        _print_json(result.to_dict())
        return 0
    print(f"{batch.name} ({batch.template.kind.title}): {result.answer}")
    ranked = sorted(result.cases, key=lambda case: case.get("life", -1))
    _print_table([(c["name"], c.get("error") or c["answer"]) for c in ranked[:_MOST_CASES]])
    if len(ranked) > _MOST_CASES:
        print(f"  … and {len(ranked) - _MOST_CASES} more. --series writes them all.")
    for warning in result.warnings:
        print(f"  Warning: {warning}")
    return 0


def _run(arguments: argparse.Namespace) -> int:
    for flag, suffixes in {"project": [".life"], "series": [".csv", ".txt"]}.items():
        target = getattr(arguments, flag)
        if target and target.exists() and target.suffix.lower() not in suffixes:
            raise InputError(f"{target}: --{flag} would replace it. End the name in {suffixes[0]}.")
    if arguments.report and arguments.report.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(
            f"{arguments.report}: a report is PDF or HTML. End its name in .pdf or .html."
        )
    gathered = _gather(arguments)
    if isinstance(gathered, Batch):
        return _run_batch(gathered, arguments)
    project, analyses = gathered
    runs = []
    for path, key in analyses:
        inputs = project.inputs(key)
        place = f"{path}, analysis '{inputs.name}'" if is_project(path) else path
        with located(place), _progress(inputs.name) as monitor:
            result = inputs.run(monitor)
        project = project.with_result(key, result)
        runs.append((inputs, result))
    if arguments.project or arguments.report:
        for key in filter(lambda key: not project.current_result(key), project.all(Analysis)):
            project = project.with_result(key, project.inputs(key).run())  # the linked analyses
    if arguments.series:
        _write_series(arguments.series, runs)
    if arguments.project:
        from lifegui.project import storage

        storage.save(project, arguments.project)
    if arguments.report:
        from lifegui.ui.report.writing import write_without_display

        title = runs[0][0].name if len(runs) == 1 else arguments.files[0].stem
        write_without_display(project, list(project.all(Analysis)), arguments.report, title)

    if arguments.json:
        results = [result.to_dict() for _, result in runs]
        single = len(arguments.files) == 1 and not is_project(arguments.files[0])
        _print_json(results[0] if single else results)
        return 0
    for inputs, result in runs:
        print(f"{inputs.name} ({inputs.kind.title}): {inputs.kind.headline(result, UnitSystem())}")
        _print_table(inputs.kind.facts(result, UnitSystem()))
        for warning in result.warnings:
            print(f"  Warning: {warning}")
    return 0


def _inspect(arguments: argparse.Namespace) -> int:
    given = {key: getattr(arguments, key) for key in ReadOptions.model_fields}
    with _progress(f"Reading {arguments.file.name}") as monitor:
        table = read_table(arguments.file, validated(ReadOptions, given), monitor)
    warnings = [*table.warnings, *findings(table)]
    channels = [channel.summary() for channel in table.channels]
    if arguments.json:
        step = {"dt": table.step} if table.step else {}
        _print_json({"rows": table.rows, "channels": channels, **step, "warnings": warnings})
        return 0
    print(
        f"{arguments.file}: {table.rows} rows"
        + (f", {table.step:.6g} s apart" if table.step else "")
    )
    rows = [
        (str(n), c["name"], c["unit"], number(c["min"]), number(c["max"]), str(c["missing"]))
        for n, c in enumerate(channels, start=1)
    ]
    _print_table([("#", "name", "unit", "min", "max", "missing"), *rows])
    for warning in warnings:
        print(f"  Warning: {warning}")
    return 0


def _validate(arguments: argparse.Namespace) -> int:
    from lifegui.studies import validation

    with _progress("Validating") as monitor:
        rows = validation.validate(lfile.run, monitor)
    if arguments.json:
        _print_json(rows)
    else:
        _print_table(validation.as_table(rows))
        print(validation.verdict(rows))
    return 0 if all(row["passed"] for row in rows) else 1


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="lifegui",
        description="Fatigue and creep life of metal parts.",
        epilog="With no command, `lifegui [FILE]` opens the window, with a project, an L-file "
        "or a C-file.",
    )
    parser.add_argument("--version", action="version", version=f"LifeGUI {__version__}")
    commands = parser.add_subparsers(required=True)

    run = commands.add_parser("run", help="run L-files or projects, with no display")
    run.set_defaults(action=_run)
    run.add_argument("files", nargs="+", type=Path, metavar="FILE")
    run.add_argument("--series", type=Path, metavar="OUT.csv", help="write the curves")
    run.add_argument("--project", type=Path, metavar="OUT.life", help="save inputs and results")
    run.add_argument("--report", type=Path, metavar="OUT.pdf", help="write a .pdf or .html report")

    inspect = commands.add_parser("inspect", help="show what is read from a C-file")
    inspect.set_defaults(action=_inspect)
    inspect.add_argument("file", type=Path, metavar="FILE")
    for key, info in ReadOptions.model_fields.items():
        inspect.add_argument(f"--{key.replace('_', '-')}", help=info.description)

    commands.add_parser(
        "validate", help="recompute the closed-form and published cases"
    ).set_defaults(action=_validate)

    for command in commands.choices.values():
        command.add_argument("--json", action="store_true", help="print only JSON")
    return parser, list(commands.choices)


def _open_window(files: Sequence[str], commands: Sequence[str]) -> int:
    for file in files:
        if not Path(file).exists():
            hint = suggest(file, commands) if file.isalpha() else "Check its name and folder."
            raise InputError(f"{file}: no such file or command. {hint}")
    from lifegui.ui.application import launch

    return launch([Path(file) for file in files])


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console lacks σ and τ
    parser, commands = _parser()
    try:
        if not words or not (words[0] in commands or words[0].startswith("-")):
            return _open_window(words, commands)
        arguments = parser.parse_args(words)
        return int(arguments.action(arguments))
    except InputError as error:
        print(f"lifegui: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
