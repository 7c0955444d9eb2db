"""The doctor's checks of Excel."""

import re
import subprocess
import sys
from collections.abc import Iterator

from weldlife.messages import error_message, message
from weldlife_addin import AddinError, interpreter
from weldlife_addin.examination import REINSTALL, Check, check_examples  # noqa: F401 (released)
from weldlife_addin.excel import build, install, log, registry, trials

_POLICIES = {
    "DisableAllAddins": message("doctor-addins-disabled", "Excel: add-ins are disabled"),
    "RequireAddinSig": message("doctor-must-be-signed", "Excel: add-ins must be signed"),
    r"Trusted Locations\AllLocationsDisabled": message(
        "doctor-no-trusted-places", "Excel: trusted locations are disabled"
    ),
}
_PYWIN32 = re.compile(r"pywin32|pywintypes|pythoncom|\bwin32[a-z]+")


def checks() -> Iterator[Check]:
    earlier_failure = log.last_failure()
    sound = True
    for check in _installation():
        sound &= bool(check.passed)
        yield check
    yield _log(earlier_failure)
    yield from _surroundings()
    if not registry.has_excel():
        yield Check(
            message(
                "doctor-no-excel", "Excel was not found, so the examples were not entered in it"
            ),
            None,
        )
    elif sound:
        yield from trials.trials()


def _installation() -> Iterator[Check]:
    yield from _addin_file()
    libraries = build.libraries()
    present = bool(libraries) and all(library.exists() for library in libraries)
    title = message("doctor-dlls", "Excel: xlwings' DLLs are present")
    yield Check(title, present, _or_quarantined(_repair("xlwings")))
    loading = _loading()
    yield loading
    if present and loading.passed and sys.platform == "win32":
        yield _answering()


def _repair(package: str) -> str:
    command = f'"{interpreter.python()}" -m pip install --force-reinstall --no-deps {package}'
    return message("doctor-run", "run: {command}", command=command)


def _or_quarantined(advice: str) -> str:
    return message(
        "doctor-quarantine",
        "an antivirus may have removed it: look in its quarantine. Otherwise {advice}",
        advice=advice,
    )


def _addin_file() -> Iterator[Check]:
    path = install.installed_path()
    title = message("doctor-place", "Excel: the add-in is at {path}", path=path)
    if not path.exists():
        yield Check(title, False, _or_quarantined(REINSTALL))
        return
    yield Check(title, not install.is_hidden_from_excel(path), install.STORE_PYTHON)
    try:
        title = message(
            "doctor-current",
            "Excel: the add-in matches this weldlife, its Python and its xlwings DLL",
        )
        yield Check(title, build.is_current(path), REINSTALL)
    except AddinError as error:
        title = message("doctor-can-start", "Excel: the add-in can start this Python")
        yield Check(title, False, error_message(error))
    except Exception as error:  # the readers of a damaged file raise many kinds
        title = message(
            "doctor-readable", "Excel: the add-in can be read ({cause})", cause=str(error)
        )
        yield Check(title, False, REINSTALL)


def _cause(done: subprocess.CompletedProcess[str]) -> str:
    """The end of what a failed Python wrote: all that follows the last traceback's frames."""
    told = re.split(r"(?m)^ +File .*\n(?: +.*\n)*", done.stderr)[-1]
    return " ".join(told.split())[:500] or message(
        "doctor-silent-end", "Python ended with the status {status}", status=str(done.returncode)
    )


def _loading() -> Check:
    done = interpreter.run(
        "-c", "from weldlife_addin.excel import server; server.load_com_server()"
    )
    cause = _cause(done)
    advice = message("doctor-cause", "the cause: {cause}", cause=cause)
    if _PYWIN32.search(cause):
        advice = message(
            "doctor-cause-and-advice", "{cause}; {advice}", cause=advice, advice=_repair("pywin32")
        )
    title = message("doctor-com-server", "Excel: the COM server can be loaded")
    return Check(title, not done.returncode, advice)


def _answering() -> Check:
    """Start the server as Excel does. It then has another environment than this process."""
    title = message(
        "doctor-server-answers", "Excel: the COM server answers every example through xlwings' DLL"
    )
    try:
        command = build.server_command()
    except AddinError as error:
        return Check(title, False, error_message(error))
    before = log.last_failure()
    done = interpreter.run("-m", "weldlife_addin.excel.client", command)
    cause = log.last_failure() if log.last_failure() != before else _cause(done)
    return Check(
        title, not done.returncode, message("doctor-cause", "the cause: {cause}", cause=cause)
    )


def _log(last_failure: str) -> Check:
    title = message(
        "doctor-log", "Excel: the COM server keeps its log in {path}", path=log.path().resolve()
    )
    if not last_failure:
        return Check(title, None)
    return Check(
        title, None, message("doctor-last-failure", "its last failure: {entry}", entry=last_failure)
    )


def _surroundings() -> Iterator[Check]:
    if "onedrive" in interpreter.python().lower():
        advice = message(
            "doctor-onedrive-advice",
            "OneDrive may unload its files: install weldlife in a folder such as C:\\weldlife",
        )
        yield Check(
            message("doctor-onedrive", "weldlife is installed inside OneDrive"), None, advice
        )
    for key, effect in _POLICIES.items():
        if registry.has_excel_setting(key):
            advice = message(
                "doctor-trust-center",
                "change it in File > Options > Trust Center, or ask your administrator",
            )
            yield Check(effect, False, advice)
    if registry.defender_blocks_office_children():
        title = message(
            "doctor-defender", "Microsoft Defender has a rule that Excel may start no other program"
        )
        advice = message(
            "doctor-defender-advice",
            "if cells show #VALUE!, ask your administrator for an exception for {python}",
            python=interpreter.python(windowless=True),
        )
        yield Check(title, None, advice)  # no failure: the exception may exist
