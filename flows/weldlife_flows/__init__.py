"""Prefect flows and schedules over `weldlife_workbooks`.

Prefect reads its settings when it is imported, so call `environment.prepare` first.
"""

import weldlife  # noqa: F401  (keeps the names of earlier releases importable)
