"""Register the flow's deployment, and serve its scheduled runs until told to stop."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import UUID

from prefect import get_client
from prefect.client.schemas.actions import GlobalConcurrencyLimitUpdate
from prefect.client.schemas.filters import (
    FlowRunFilter,
    FlowRunFilterDeploymentId,
    FlowRunFilterState,
    FlowRunFilterStateType,
)
from prefect.client.schemas.objects import (
    ConcurrencyLimitConfig,
    ConcurrencyLimitStrategy,
    StateType,
)
from prefect.runner import Runner
from prefect.schedules import Cron, Interval
from prefect.states import Crashed
from prefect.types.entrypoint import EntrypointType

from weldlife.messages import ENGLISH, message
from weldlife_flows.recalc import recalc
from weldlife_flows.timetable import Timetable

_ONE_AT_A_TIME = ConcurrencyLimitConfig(
    limit=1, collision_strategy=ConcurrencyLimitStrategy.CANCEL_NEW
)
_LONGEST_POLL = 10


async def serve(
    name: str, timetable: Timetable, parameters: dict[str, Any], ready: Callable[[], None]
) -> None:
    """No other process may be serving a deployment of this name."""
    zone, every = timetable.zone, timetable.every
    runner = Runner(
        name,
        query_seconds=min(every / 4 or _LONGEST_POLL, _LONGEST_POLL),
        # A run fetched ahead of its time would be cancelled for meeting the one before.
        prefetch_seconds=0,
    )
    deployment = await runner.aadd_flow(
        recalc,
        name,
        schedule=Interval(timedelta(seconds=every), timezone=zone)
        if every
        else Cron(timetable.cron, timezone=zone),
        paused=False,
        concurrency_limit=_ONE_AT_A_TIME,
        parameters=parameters,
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    await _forget_killed_runs(deployment, parameters.get("language", ENGLISH))
    await _drop_missed_runs(deployment)
    if every:
        async with get_client() as client:
            await client.create_flow_run_from_deployment(deployment)
    ready()
    await runner.start()


def _runs_of(deployment: UUID, *states: StateType) -> FlowRunFilter:
    return FlowRunFilter(
        deployment_id=FlowRunFilterDeploymentId(any_=[deployment]),
        state=FlowRunFilterState(type=FlowRunFilterStateType(any_=list(states))),
    )


async def _drop_missed_runs(deployment: UUID) -> None:
    """One run makes up for all that fell due while the machine was off."""
    waiting, now = _runs_of(deployment, StateType.SCHEDULED), datetime.now(UTC)
    async with get_client() as client:
        runs = await client.read_flow_runs(flow_run_filter=waiting)
        missed = [run for run in runs if run.expected_start_time and run.expected_start_time < now]
        for run in missed[1:]:
            await client.delete_flow_run(run.id)


async def _forget_killed_runs(deployment: UUID, language: str) -> None:
    """A run that was killed with its server would hold the only slot for ever."""
    stuck = _runs_of(deployment, StateType.PENDING, StateType.RUNNING, StateType.CANCELLING)
    cause = message("flow-killed", "The schedule was stopped during this run.").of(language)
    async with get_client() as client:
        for run in await client.read_flow_runs(flow_run_filter=stuck):
            crashed: Any = Crashed(message=cause)
            await client.set_flow_run_state(run.id, crashed, force=True)
        if limit := (await client.read_deployment(deployment)).global_concurrency_limit:
            freed = GlobalConcurrencyLimitUpdate(active_slots=0)
            await client.update_global_concurrency_limit(limit.name, freed)
