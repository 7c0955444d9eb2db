"""A crack, as a workbook's record remembers it."""

from dataclasses import dataclass

LOGGED, MEASURED, FOUND, SISTER = "logged", "measured", "found", "sister"


@dataclass(frozen=True)
class Crack:
    """Or, of the kind `SISTER`, a crack elsewhere that brought the date of a node near."""

    kind: str
    sheet: str
    name: str
    """Of its node, or of its own row of results."""
    joint: str = ""
    day: str = ""
    number: int = 1
    """It tells cracks apart that are alike in all else."""
    is_open: bool = False
    run: int = 0
    """The run that found it to be new. Zero if it never was: it had been repaired before its
    workbook was first read, or an earlier release had read it."""

    @property
    def identity(self) -> tuple[str, ...]:
        """In no language. A crack stays the same if its sheet is renamed."""
        sheet = self.sheet if self.kind == SISTER else ""
        return self.kind, sheet, self.name, self.joint, self.day, str(self.number)
