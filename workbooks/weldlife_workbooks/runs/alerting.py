"""Tell each address what it has not yet been told."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from weldlife.messages import error_message, joined, message, system_message, worded
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import alerts
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.runs import locks, outdated
from weldlife_workbooks.runs.addresses import Address
from weldlife_workbooks.state.alerts import Fact, Item, Memory, Recipient
from weldlife_workbooks.state.jobs import STATE_FOLDER, BusyError, InputGoneError, UsageError


@dataclass(frozen=True)
class Alerter:
    out: Path
    settings: Settings
    addresses: Sequence[Address]
    trial: bool
    """Whether the run judges for another day than today."""

    @classmethod
    def starting(cls, out: Path, settings: Settings, addresses: Sequence[Address]) -> Self:
        trial = settings.as_of not in (None, replace(settings, as_of=None).day)
        return cls(out.resolve(), settings, addresses, trial)

    def after_run(self, summary: Summary, failures: list[str]) -> list[str]:
        """Returns what went wrong with the messages."""
        recipients = self._memory.load()
        if not (self.addresses or recipients):
            return []
        day, language = self.settings.day, self.settings.language
        items = [alerts.of_failure(cause, day, language) for cause in failures]
        items += alerts.of_results(summary)
        tried = {label(record) for record in summary.records}
        judged = {label(record) for record in summary.records if record.output_sha256}
        if tried:  # an empty input folder may be a disk that is not mounted
            judged |= {label(each.record) for each in summary.absent if each.is_final}

        def looked_at(fact: Fact) -> bool:
            workbook, state = fact[:2]
            if state == alerts.WORKBOOK and workbook in tried:
                return True
            return state in (alerts.RUN, alerts.LEFT) or workbook in judged

        for key in (address.key() for address in self.addresses):
            recipients.setdefault(key, Recipient(alerts.bygones(summary)))
        return self._tell(recipients, items, looked_at)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """If the block fails, so has the run. The exception goes on."""
        try:
            yield
        except Exception as error:
            self.after_failure(error)
            raise

    def after_failure(self, error: Exception) -> None:
        """Withdraw the old results, and tell. What goes wrong with that is noted on the error."""
        mistyped = isinstance(error, UsageError) and not isinstance(error, InputGoneError)
        if mistyped or isinstance(error, BusyError):
            return
        language, cause, notes = self.settings.language, _cause(error), []
        with ExitStack() as stack:
            try:
                if (self.out / STATE_FOLDER).is_dir():
                    with suppress(OSError):  # a folder that refuses the lock may hold old results
                        stack.enter_context(locks.holding(self.out, locks.RUN))
                    notes += outdated.withdraw_all(self.out, cause, self.settings)
            except BusyError:  # the other run is making current results
                return
            except OSError:  # the output folder is out of reach
                pass
            if self.addresses:
                kind = f"{type(error).__name__} {getattr(error, 'errno', '')}"
                item = alerts.of_failure(cause, self.settings.day, language, kind)
                notes += self._tell(self._memory.load(), [item], lambda fact: False)
        for note in notes:
            error.add_note(worded(note, language))

    @property
    def _memory(self) -> Memory:
        return Memory(self.out, self.trial)

    def _tell(
        self, recipients: dict[str, Recipient], items: list[Item], looked_at: Callable[[Fact], bool]
    ) -> list[str]:
        """A fact has ended only if the run looked for it, and did not find it."""
        facts = {fact for item in items for fact in item.facts}
        for recipient in recipients.values():
            recipient.told = {f for f in recipient.told if f in facts or not looked_at(f)}
        troubles: list[str] = []
        for address in self.addresses:
            recipient = recipients.setdefault(address.key(), Recipient())
            news = [item for item in items if not item.facts <= recipient.told]
            past = [item for item in recipient.undelivered if not item.facts & facts]
            if (news or past) and not self._send(address, news, past):
                recipient.undelivered = [*past, *news]
                troubles.append(
                    message(
                        "alert-undelivered",
                        "the message to URL {number} ({service}) was not delivered: "
                        "the next run will send it again",
                        number=address.number,
                        service=address.service,
                    )
                )
            else:
                recipient.told |= facts
                recipient.told |= {f for item in past for f in item.facts if not looked_at(f)}
                recipient.undelivered = []
        try:
            self._memory.save(recipients)
        except OSError as error:
            troubles.append(
                message(
                    "alert-not-remembered",
                    "cannot record which messages were sent, so they may be repeated: {cause}",
                    cause=system_message(error),
                )
            )
        return troubles

    def _send(self, address: Address, news: list[Item], past: list[Item]) -> bool:
        language = self.settings.language
        title = alerts.title(self.settings.day, self.trial).of(language)
        body = alerts.body(news, past, self.out, language, address.room_beside(title))
        return address.send(title, body)


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return joined([str(error.filename or ""), system_message(error)], ": ")
    return error_message(error) or type(error).__name__
