"""Run `weldlife` as a user does: in a process of its own."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-P", "-m", "weldlife_cli"]


def environment(home, **more):
    own = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
    return own | {"PREFECT_HOME": str(home / "prefect"), "PYTHONUTF8": "1", **more}


def weldlife(*arguments, cwd, **variables):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=environment(cwd, **variables),
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
