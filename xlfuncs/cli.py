"""The `isentrope` command. Exit status: 0 done, 1 some cell or check failed, 2 refused."""

import io
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import Progress

from xlfuncs.files import Refusal, check_target, write_file
from xlfuncs.templates import copy_templates

app = typer.Typer(
    help="Real-fluid relief valve and gas line calculations for Excel and LibreOffice Calc.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
_Force = Annotated[bool, typer.Option("--force", help="Replace files that exist.")]
_LibreOffice = Annotated[
    bool, typer.Option("--libreoffice", help="For LibreOffice Calc, not Excel.")
]
_Profile = Annotated[
    Path | None, typer.Option(help="LibreOffice's profile (the folder above 'user'), if unusual.")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(metadata.version("isentrope"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _setting(text: str) -> tuple[str, Any]:
    """NAME=VALUE. What is not a plain number, TRUE or FALSE is text, and never a formula."""
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise Refusal(f'--set {text} has no name and value; write it as in --set "fluid=Methane"')
    try:
        if "_" not in value and math.isfinite(number := float(value)):
            return name.strip(), number
    except ValueError:
        pass
    return name.strip(), {"": None, "TRUE": True, "FALSE": False}.get(value.upper(), value)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """Shown on standard error, once the work has taken two seconds."""
    bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False)
    task, due = bar.add_task("Calculating"), monotonic() + 2

    def show(done: int, total: int) -> None:
        nonlocal due
        if monotonic() > due:
            if sys.stderr.isatty():
                bar.start()
                bar.update(task, completed=done, total=max(total, done), refresh=True)
            else:
                print(f"Calculating: {done} of about {max(total, done)} calls", file=sys.stderr)
            due = monotonic() + (0.1 if sys.stderr.isatty() else 2)

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


@app.command()
def calc(
    workbook: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm file.", show_default=False)],
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="Set a named cell or Sheet!B3; no VALUE clears it."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a copy with the new values.")
    ] = None,
    force: _Force = False,
) -> None:
    """Recalculate a workbook with no Excel, and print its results."""
    from xlfuncs.hosts.headless import report
    from xlfuncs.hosts.headless.book import Book
    from xlfuncs.hosts.headless.package import read_file

    book = Book(read_file(workbook))
    if output is not None:
        check_target(output, force)
        if (output.suffix.lower() == ".xlsm") != (workbook.suffix.lower() == ".xlsm"):
            raise Refusal(f"Excel would not open {output}; give it the ending {workbook.suffix}")
    for text in settings or []:
        book.set(*_setting(text))
    with _progress() as show:
        book.recalculate(show)
    if output is not None:
        write_file(output, book.saved(), overwrite=force)
    for line in (*report.results(book), *report.notes(book)):
        print(line)
    if failures := list(report.failures(book)):
        print("\nFailed cells:", *failures, sep="\n")
        raise typer.Exit(1)


@app.command()
def templates(
    folder: Annotated[Path, typer.Argument(help="Where to put them.")], force: _Force = False
) -> None:
    """Copy the template workbooks to a folder."""
    print(*copy_templates(folder, force), sep="\n")


@app.command("build-addin")
def build_addin(
    path: Annotated[Path, typer.Argument(help="An .xlam file, or a folder for Isentrope.xlam.")],
    force: _Force = False,
) -> None:
    """Build the Excel add-in for this interpreter, without installing it."""
    from xlfuncs.hosts.excel.addin import FILE_NAME, build

    path = path if path.suffix.lower() == ".xlam" else path / FILE_NAME
    check_target(path, force)
    write_file(path, build(), overwrite=force)
    print(path)


def _profile(libreoffice: bool, profile: Path | None) -> Path | None:
    from xlfuncs.hosts.libreoffice.install import default_profile

    return profile or (default_profile() if libreoffice else None)


@app.command()
def install(libreoffice: _LibreOffice = False, profile: _Profile = None) -> None:
    """Put the functions into Excel or LibreOffice Calc, for every workbook."""
    from xlfuncs.hosts.excel import install as excel
    from xlfuncs.hosts.libreoffice import install as calc

    if profile := _profile(libreoffice, profile):
        calc.install(profile)
        print(f"Installed in {profile}. Restart LibreOffice, and open self_test.xlsx to check.")
    else:
        print(
            f"Installed {excel.install()}. Start Excel, and click Self-test on the Isentrope tab."
        )


@app.command()
def uninstall(libreoffice: _LibreOffice = False, profile: _Profile = None) -> None:
    """Take the functions out of Excel or LibreOffice Calc."""
    from xlfuncs.hosts.excel import install as excel
    from xlfuncs.hosts.libreoffice import install as calc

    profile = _profile(libreoffice, profile)
    removed = calc.uninstall(profile) if profile else excel.uninstall()
    print("Removed. Your workbooks are untouched." if removed else "It was not installed.")


@app.command()
def doctor(libreoffice: _LibreOffice = False, profile: _Profile = None) -> None:
    """Check each link from a cell to the engine, and say how to mend it."""
    from xlfuncs.hosts.doctor import examine

    failed = False
    for finding in examine(_profile(libreoffice, profile)):
        print(f"{'ok' if finding.ok else 'FAILED':6} {finding.link}: {finding.detail}")
        if not finding.ok:
            print(f"       Remedy: {finding.remedy}.")
            failed = True
    raise typer.Exit(int(failed))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe may lack ρ or ²
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="isentrope")
    except (Refusal, OSError) as refusal:
        print("isentrope:", *str(refusal).split(), file=sys.stderr)
        sys.exit(2)
