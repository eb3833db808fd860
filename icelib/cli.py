"""The icelib command. Heavy imports wait until the input has been checked."""

import argparse
import gc
import math
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from icelib import __version__
from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.reports import DEFAULT_TIMEOUT_S
from icelib.reports.kernel_process import skip_slow_imports


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def _parse_optional(self, arg_string: str) -> Any:
        # argparse takes -0.5 for a value but -1e-3 for an option.
        if arg_string[:1] == "-" and arg_string[1:2] in set("0123456789."):
            return None
        return super()._parse_optional(arg_string)


def _within(kind: type, low: float, high: float) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            noun = "whole number" if kind is int else "number"
            raise argparse.ArgumentTypeError(f"give a {noun} from {low} to {high}, not {text!r}")
        return value

    return convert


def _list(args: argparse.Namespace) -> int:
    from icelib.studies import STUDY_NAMES, get_study, plain

    if not args.study:
        for name in STUDY_NAMES:
            print(f"{name:21}{get_study(name).question}")
        print("\nicelib list STUDY shows a study's inputs.")
        return 0
    study = get_study(args.study)
    print(f"{study.title}\n{study.source}")
    for spec in study.specs.values():
        default = "unset" if spec.default is None else f"{plain(spec.default)} {spec.unit}".strip()
        print(f"\n{spec.name} = {default} ({spec.origin})")
        print(f"    {spec.label}. {spec.meaning}\n    Give {spec.wanted_text}.")
    return 0


def _run(args: argparse.Namespace) -> int:
    from icelib.cases import make_case, rerun
    from icelib.reports.yaml_files import read_inputs
    from icelib.studies import parse_record

    stored, record = {}, None
    if args.file:
        stored = read_inputs(args.file, args.study)
        with suppress(InputError):  # it is a plain file of inputs
            record = parse_record(args.file.read_bytes())
    names = [name for name, _ in args.parameter]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"-p {name} is given twice: keep one")
    if record:
        case, changes = rerun(args.study, record, args.file, dict(args.parameter))
        if changes and not case.warnings:  # those are printed with the report's
            print("Note:", *changes)
    else:
        bases = {name: args.file.parent for name in stored if name not in names}
        case = make_case(args.study, stored | dict(args.parameter), Path(), bases=bases)

    from icelib.reports.single import write_report

    out = args.out or Path(f"{case.name}_report")
    return write_report(case, out, args.timeout, args.pdf, args.strict)


def _batch(args: argparse.Namespace) -> int:
    from icelib.reports.case_files import read_cases
    from icelib.resources import shipped

    out = args.out or Path("reports")
    path = args.cases or shipped("data", "cases", "published.yaml")
    with collect_warnings() as raised:
        cases = read_cases(path, out, args.results_only)
    for message in raised:
        print(f"Warning: {message}")

    from icelib.reports.batch import run_batch

    options = {name: getattr(args, name) for name in ("pdf", "results_only", "strict")}
    return run_batch(cases, out, args.jobs, args.scheduler, args.timeout, **options)


def _serve(args: argparse.Namespace) -> int:
    from icelib.reports.serve import serve

    return serve(args.port, args.host, args.token, not args.no_browser, args.max_kernels)


def _init(args: argparse.Namespace) -> int:
    from icelib.reports.workspace import init_workspace

    copied, kept = init_workspace(args.dir)
    print(f"Copied {copied} files to {args.dir}" + (f"; kept {kept} of yours." if kept else "."))
    # jupyter lab takes a bare name such as workspace for a subcommand.
    folder = args.dir if args.dir.is_absolute() else f"./{args.dir.as_posix()}"
    print(f'Open them with: jupyter lab "{folder}"')
    return 0


def _validate(args: argparse.Namespace) -> int:
    from icelib.studies import STUDY_NAMES, get_study

    studies = [get_study(name) for name in dict.fromkeys(args.study or STUDY_NAMES)]

    from icelib.reports.validation import validate

    return validate(studies, args.out)


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = _Parser(prog="icelib", description="Reports on ice loads and structural reliability.")
    parser.add_argument("--version", action="version", version=f"icelib {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(action: Callable[[argparse.Namespace], int], text: str) -> Callable[..., Any]:
        sub = commands.add_parser(action.__name__.lstrip("_"), help=text, description=text)
        sub.set_defaults(action=action)
        return sub.add_argument

    command(_list, "list the studies, or one study's inputs")("study", nargs="?")

    run = command(_run, "write one report")
    run("study", metavar="STUDY", help="a study's name, or a notebook of your own")
    pair = ("NAME", "VALUE")
    run("-p", "--parameter", nargs=2, action="append", default=[], metavar=pair, help="an input")
    run("-f", "--file", type=Path, help="inputs as YAML or JSON, or a results.json; -p overrides")

    batch = command(_batch, "write a report for each case in a file, and an index of them")
    batch("cases", nargs="?", type=Path, help="YAML, CSV or Excel (default: the published cases)")
    batch("--jobs", type=_within(int, 1, 256), metavar="N", help="cases at once (default: cores)")
    batch("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    batch("--results-only", action="store_true", help="results and summaries, with no reports")

    for add, folder in ((run, "STUDY_report"), (batch, "reports")):
        add("--out", type=Path, metavar="DIR", help=f"the folder to write to (default: {folder})")
        add("--strict", action="store_true", help="exit with 3 if a case fails or is inconclusive")
        add("--pdf", action="store_true", help="also write report.pdf (needs Chromium)")
        add(
            "--timeout",
            type=_within(float, 1, 604_800),
            default=DEFAULT_TIMEOUT_S,
            metavar="SECONDS",
            help="time limit for a case (default: %(default)g)",
        )

    serve = command(_serve, "serve the dashboards")
    serve("--port", type=_within(int, 1, 65535), default=8866, help="default: %(default)s")
    serve("--host", default="127.0.0.1", help="any address but loopback needs a token")
    serve("--token", help="the token that visitors must give")
    serve("--max-kernels", type=_within(int, 1, 1000), help="most pages open at once (default: 40)")
    serve("--no-browser", action="store_true", help="do not open a browser")

    command(_init, "copy the notebooks, dashboards, cases and examples")("dir", type=Path)

    validate = command(_validate, "show every published value beside the recomputed one")
    validate("study", nargs="*", help="default: all")
    validate("--out", type=Path, default=Path("validation"), help="default: %(default)s")
    return parser, list(commands.choices)


def run_command(argv: Sequence[str]) -> int:
    """Run a command line. Returns 0, or 1 if a run failed, 2 for bad input, 130 if stopped.

    With --strict it returns 3 if a case fails or is inconclusive.
    """
    parser, commands = _parser()
    try:
        if argv and not argv[0].startswith("-") and argv[0] not in commands:
            raise InputError(unknown_name("command", argv[0], commands))
        args = parser.parse_args(argv or ["--help"])
        status = int(args.action(args))
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"icelib: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit flushes again
        return 1
    except ConnectionError as error:
        print(
            f"\nicelib: {error}. Correct that, and run the same command to finish.", file=sys.stderr
        )
        return 1
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        mend = "check the space and the permissions, close the file if it is open, and run again"
        print(f"icelib: {where}{error.strerror or error}: {mend}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nicelib: stopped. Run the same command to finish.", file=sys.stderr)
        return 130


def main() -> int:
    skip_slow_imports()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as after Ctrl-C
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows pipe has no β
    gc.set_threshold(50_000)  # imports make many objects and next to no garbage
    status = run_command(sys.argv[1:])
    gc.freeze()  # or Python searches them all once more as it ends
    return status
