"""The flow that recalculates workbooks."""

from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from prefect import flow, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.states import Completed, Failed, State

from weldlife_workbooks.report import text
from weldlife_workbooks.report.summary import label
from weldlife_workbooks.runs import pool
from weldlife_workbooks.runs.run import Progress, Run, run_workbooks
from weldlife_workbooks.settings import Settings

_FAILURES_SHOWN = 100
_PROBLEMS_SHOWN = 5


@dataclass
class _Caller:
    progress: Progress | None = None
    run: Run | None = None


# Passed beside the flow and not through it: Prefect would walk, and might store, every row.
_caller: ContextVar[_Caller | None] = ContextVar("caller", default=None)


@task(task_run_name="{name}", cache_policy=NO_CACHE, persist_result=False)
def workbook(name: str, problems: str) -> State:
    """Shows a workbook with problems as a failed task. It was computed in a batch with others."""
    return Failed(message=problems)


@flow(name="weldlife-recalc", persist_result=False)
def recalc(
    paths: list[str],
    out: str,
    force: bool = False,
    node_method: str = Settings.node_method,
    allowed_probability: float = Settings.allowed_probability,
    workers: int = 0,
) -> State:
    """Recalculate the workbooks in `paths` into `out`. Fails if a row or file is not computed."""
    caller = _caller.get() or _Caller()
    execute = partial(pool.execute, workers=workers or pool.cores())
    settings = Settings(node_method, allowed_probability)
    run = run_workbooks(map(Path, paths), Path(out), settings, force, execute, caller.progress)
    caller.run = run
    failed = [record for record in run.records if record.problems]
    for record in failed[:_FAILURES_SHOWN]:
        problems = "; ".join(map(str, record.problems[:_PROBLEMS_SHOWN]))
        workbook(text.printable(label(record)), text.printable(problems), return_state=True)
    create_markdown_artifact(text.markdown(run.summary), "weldlife-summary", "The run's summary")
    message = " ".join([text.headline(run.summary), *run.failures])
    get_run_logger().info(message)
    return Completed(message=message) if run.complete else Failed(message=message)


def run_flow(
    paths: list[Path],
    out: Path,
    settings: Settings,
    force: bool = False,
    workers: int = 0,
    progress: Progress | None = None,
) -> Run:
    """Run the flow now, in this process, and return its results."""
    caller = _Caller(progress)
    token = _caller.set(caller)
    try:
        state = recalc(
            [str(path.resolve()) for path in paths],
            str(out.resolve()),
            force,
            settings.node_method,
            settings.allowed_probability,
            workers,
            return_state=True,
        )
    finally:
        _caller.reset(token)
    if caller.run is None:
        state.result()  # raises what stopped the flow
        raise RuntimeError(state.message)
    return caller.run
