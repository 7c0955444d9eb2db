"""A Prefect server on loopback that lives no longer than the process that started it."""

import asyncio
import os
import signal
import socket
import subprocess
import sys
import threading
import time
import zlib
from collections.abc import Coroutine, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from weldlife.messages import message
from weldlife_flows import environment
from weldlife_workbooks.state.jobs import RunError

HOST, _PORTS = "127.0.0.1", range(4200, 5000)
_START_SECONDS, _STOP_SECONDS = 300, 15


@dataclass(frozen=True)
class Server:
    address: str
    password_file: Path | None
    """None if the password came from the environment."""
    log: Path
    process: "subprocess.Popen[bytes]"

    async def guarding(self, work: Coroutine[None, None, None]) -> None:
        """Stop the work if the server dies. Left to itself it would wait for one, in silence."""
        task = asyncio.create_task(work)
        try:
            while not task.done():
                if self.process.poll() is not None:
                    raise RunError(message("flow-server-stopped", "the server has stopped"))
                await asyncio.wait([task], timeout=1)
        finally:
            task.cancel()
            await asyncio.wait([task])
        task.result()


@contextmanager
def running(home: Path, port: int = 0) -> Iterator[Server]:
    """Start a server, and point this process's Prefect at it. Call before importing Prefect."""
    home.mkdir(parents=True, exist_ok=True)
    port = _free_port(port, home)
    address = f"http://{HOST}:{port}"
    given = next(filter(None, map(os.environ.get, environment.PASSWORD_VARIABLES)), None)
    environment.use_password(given or _kept_password(home / "password.txt"))
    os.environ.pop("PREFECT_API_KEY", None)
    os.environ.update(PREFECT_HOME=str(home), PREFECT_API_URL=f"{address}/api")
    os.environ.setdefault("PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED", "events,flow_runs")
    environment.prepare()
    log = home / "server.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(port)],
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            cwd=home,
            env=os.environ | {"PYTHONUTF8": "1"},
            # Out of the reach of Ctrl+C: the schedule needs it while it stops.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    with process:  # closes its input, and waits
        _wait_until_up(process, port, log)
        yield Server(address, None if given else home / "password.txt", log, process)


def _free_port(wanted: int, home: Path) -> int:
    """Each home has a port of its own, so that servers that start together do not race for one."""
    own = _PORTS[zlib.crc32(bytes(home)) % len(_PORTS)]
    for port in [wanted] if wanted else [own, 0]:
        with suppress(OSError, OverflowError), socket.create_server((HOST, port)) as probe:
            return int(probe.getsockname()[1])
    raise RunError(
        message(
            "flow-port-taken",
            "the port {port} is not free: choose another with --port",
            port=wanted,
        )
    )


def _kept_password(path: Path) -> str:
    """The same at every start, so that a browser can remember it."""
    with suppress(FileNotFoundError):
        if password := path.read_text(encoding="utf-8-sig").strip():
            return password
    path.touch(mode=0o600)
    password = environment.new_password()
    path.write_text(f"{password}\n", encoding="utf-8")
    return password


def _wait_until_up(process: "subprocess.Popen[bytes]", port: int, log: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        connection = HTTPConnection(HOST, port, timeout=5)
        with suppress(OSError, HTTPException), closing(connection):
            connection.request("GET", "/api/health")
            if connection.getresponse().status == HTTPStatus.OK:
                return
        time.sleep(0.2)
    raise RunError(
        message("flow-server-not-started", "the Prefect server did not start: see {log}", log=log)
    )


def _serve(port: str) -> None:
    """`prefect server start`, until standard input closes, as it does when the parent dies."""
    from prefect.cli import app

    def watch() -> None:
        os.read(0, 1)
        signal.raise_signal(signal.SIGTERM)
        time.sleep(_STOP_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    sys.argv = ["prefect", "server", "start", "--host", HOST, "--port", port, "--analytics-off"]
    app()


if __name__ == "__main__":
    _serve(sys.argv[1])
