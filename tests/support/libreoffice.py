"""A private LibreOffice with our add-in installed: the real spreadsheet of the tests."""

import json
import os
import subprocess
import uuid
from contextlib import contextmanager
from pathlib import Path

from support.books import opened
from support.commands import weldlife
from support.data import need
from weldlife_addin.libreoffice import install
from weldlife_addin.libreoffice.checks import PLAIN_NAMES_FROM
from weldlife_workbooks.formulas.relink import relink

ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>"""


class LibreOffice:
    def __init__(self, folder):
        need(install.is_available(), "LibreOffice")
        self.folder = folder
        self.variables = {
            "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
            "UserInstallation": (folder / "profile").as_uri(),
        }
        (folder / "profile" / "user").mkdir(parents=True)
        (folder / "profile" / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
        done = self.addin("install")
        assert done.returncode == 0, done.stderr
        self.old = install.version() < PLAIN_NAMES_FROM
        self.program = Path(install.find("soffice"))
        path = os.pathsep.join([str(self.program.parent), os.environ["PATH"]])
        self.environment = {**os.environ, **self.variables, "PATH": path}

    def as_on_another_desk(self):
        """With no add-in, and LibreOffice's own choice of what to compute on opening."""
        self.addin("uninstall")
        (self.folder / "profile" / "user" / "registrymodifications.xcu").unlink()
        self.old = False
        return self

    def addin(self, action):
        return weldlife("addin", action, "--host", "libreoffice", cwd=self.folder, **self.variables)

    def convert(self, files, to="xlsx"):
        """The bytes of each named file after LibreOffice has opened and saved it."""
        scratch = self.folder / uuid.uuid4().hex
        (scratch / "out").mkdir(parents=True)
        for name, data in files.items():
            (scratch / name).write_bytes(data)
        command = [self.program, "--headless", "--convert-to", to, "--outdir", "out", *files]
        subprocess.run(command, cwd=scratch, env=self.environment, capture_output=True, timeout=600)
        return {n: (scratch / "out" / n).with_suffix(f".{to}").read_bytes() for n in files}

    def recalculate(self, *books):
        """Each xlsx, with every formula computed anew, as openpyxl reads its values."""
        files = {f"{i}.xlsx": relink(data, self.old)[0] for i, data in enumerate(books)}
        return [opened(data) for data in self.convert(files).values()]

    @contextmanager
    def running(self, script="uno_typist.py"):
        """The process, and a function that sends a line to the script and gives its answer."""
        bundled = [self.program.resolve().with_name(name) for name in ("python", "python.exe")]
        python = next((p for p in [*bundled, Path("/usr/bin/python3")] if p.exists()), None)
        need(python, "the Python of LibreOffice")
        with subprocess.Popen(
            [python, "-I", Path(__file__).with_name(script), self.program, uuid.uuid4().hex],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=self.environment,
            text=True,
        ) as process:

            def ask(text):
                print(text, file=process.stdin, flush=True)
                return json.loads(process.stdout.readline())

            yield process, ask
