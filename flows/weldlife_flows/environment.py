"""Prefect's settings for our processes. This module does not import Prefect."""

import os
import secrets
from pathlib import Path

from weldlife.messages import Message, error_message, message

PASSWORD_VARIABLES = ("PREFECT_SERVER_API_AUTH_STRING", "PREFECT_API_AUTH_STRING")
NO_TELEMETRY = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
}


def prefect_home(schedule: str = "") -> Path:
    """Where our Prefect keeps its database: on the local disk, apart from any other Prefect."""
    if given := os.environ.get("PREFECT_HOME"):
        return Path(given)
    local = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_STATE_HOME")
    name = f"schedule-{schedule}" if schedule else "prefect"
    return Path(local or Path.home() / ".local" / "state") / "weldlife" / name


def bypass_proxies() -> None:
    """An office proxy cannot reach this machine's loopback, and must not see its password."""
    hosts = os.environ.get("NO_PROXY") or os.environ.get("no_proxy") or ""
    for name in ("NO_PROXY", "no_proxy"):
        os.environ[name] = ",".join(filter(None, (hosts, "127.0.0.1")))


def new_password() -> str:
    return f"weldlife:{secrets.token_urlsafe(16)}"


def use_password(password: str) -> None:
    for name in PASSWORD_VARIABLES:
        os.environ[name] = password


def prepare(embedded: bool = False) -> None:
    """Use the server at PREFECT_API_URL; without one, or if `embedded`, Prefect's embedded one."""
    os.environ.update(NO_TELEMETRY)
    os.environ.setdefault("PREFECT_LOGGING_ROOT_LEVEL", "ERROR")
    bypass_proxies()
    if embedded or not os.environ.get("PREFECT_API_URL"):
        for name in ("PREFECT_API_URL", "PREFECT_API_KEY"):
            os.environ.pop(name, None)
        home = prefect_home()
        home.mkdir(parents=True, exist_ok=True)
        os.environ["PREFECT_HOME"] = str(home)
        os.environ["PREFECT_SERVER_ALLOW_EPHEMERAL_MODE"] = "true"
        # A first start compiles Prefect's bytecode and builds its database.
        os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS", "300")
        use_password(new_password())


def trouble(error: BaseException) -> str:
    """What a failure to talk to Prefect means to the user."""
    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    cause = error_message(error)
    if not isinstance(cause, Message):
        cause = (cause or repr(error)).splitlines()[0]
    if "401" in cause:  # HTTP's number for a missing or wrong password
        cause = message(
            "flow-needs-password",
            "{cause} (set PREFECT_API_AUTH_STRING to its password)",
            cause=cause,
        )
    if address := os.environ.get("PREFECT_API_URL"):
        return message(
            "flow-trouble", "Prefect at {address}: {cause}", address=address, cause=cause
        )
    return message("flow-trouble-embedded", "Prefect at its embedded server: {cause}", cause=cause)
