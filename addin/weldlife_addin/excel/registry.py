"""What Windows' registry says about Excel. Elsewhere it says nothing."""

import sys
from typing import Any

_OFFICE_CHILDREN_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_DEFENDER_RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_BLOCK, _BLOCK_AND_ASK = "1", "6"


def value(hive: str, path: str) -> Any:
    """The value named by the last part of the path; None if there is none."""
    if sys.platform == "win32":
        import winreg

        key, _, name = path.rpartition("\\")
        try:
            with winreg.OpenKey(getattr(winreg, hive), key) as opened:
                return winreg.QueryValueEx(opened, name)[0]
        except OSError:
            pass
    return None


def has_excel() -> bool:
    program = "Software\\Microsoft\\Windows\\CurrentVersion\\App Paths\\excel.exe\\"
    return bool(
        value("HKEY_CLASSES_ROOT", "Excel.Application\\CLSID\\")
        or value("HKEY_LOCAL_MACHINE", program)
        or value("HKEY_CURRENT_USER", program)
    )


def has_excel_setting(key: str) -> bool:
    return any(
        value("HKEY_CURRENT_USER", rf"{root}\Microsoft\Office\16.0\Excel\Security\{key}")
        for root in ("Software", r"Software\Policies")
    )


def defender_blocks_office_children() -> bool:
    """Whether Microsoft Defender has the rule that Office may start no other program."""
    return any(
        str(value("HKEY_LOCAL_MACHINE", rf"{root}\{_DEFENDER_RULES}\{_OFFICE_CHILDREN_RULE}"))
        in (_BLOCK, _BLOCK_AND_ASK)
        for root in ("Software", r"Software\Policies")
    )
