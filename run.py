"""Set weldlife up in `.venv` beside this file, then run it.

python run.py demo          any weldlife command
python run.py test          the tests; further arguments go to pytest
python run.py test --quick  all but the slow ones
python run.py lint          ruff, mypy and the layers
python run.py translations  update and compile the gettext catalogues
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TOOLS = {
    "test": [["-m", "pytest", "--numprocesses=auto", "--dist=loadfile"]],
    "lint": [
        ["-m", "ruff", "check"],
        ["-m", "ruff", "format", "--check"],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command as lint; lint()"],
    ],
    "translations": [["translations.py"]],
}


def install(extra: str) -> None:
    """Install once, and again when the dependencies or the folder's place have changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extra}.txt"
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Setting up weldlife. This takes a few minutes, once.", file=sys.stderr, flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extra}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The set-up failed: see pip's message above, and check the network.")
    stamp.write_text(wanted, encoding="ascii")


def main(arguments: list[str]) -> int:
    if sys.hexversion < 0x030B0000:
        sys.exit("weldlife needs Python 3.11 or later.")
    if arguments and arguments[0] in TOOLS:
        install("[test]")
        calls = ([str(PYTHON), *tool, *arguments[1:]] for tool in TOOLS[arguments[0]])
        return max(subprocess.call(call, cwd=ROOT) != 0 for call in calls)
    install("")
    with subprocess.Popen(
        [str(PYTHON), "-P", "-m", "weldlife_cli", *(arguments or ["--help"])]
    ) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:  # the child has it too, and needs time to stop
                continue


if __name__ == "__main__":
    sys.exit(int(main(sys.argv[1:])))
