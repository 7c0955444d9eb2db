"""The manual's page of the catalogue."""

from weldlife.messages import ENGLISH, joined, message, worded
from weldlife_workbooks.templates.catalogue import texts

_USE = message(
    "catalogue-use",
    "Find your joint in the sketches. Write its name or key in the `Detail` column of a Joints "
    "table, in place of `FAT`. The `nodes` and `plan` templates have a drop-down list for it. In a "
    'cell, `=WELD_FAT("longitudinal-attachment", 90)` gives 63.',
)
_RULES = (
    message(
        "catalogue-rule-source",
        "The result shows the class, its table and detail number, and whether one source gives it "
        "or two. The descriptions and crack sites are ours.",
    ),
    message(
        "catalogue-rule-missing",
        "A missing size or condition takes the lowest class that it could give. The row says so.",
    ),
    message(
        "catalogue-rule-fat",
        "If FAT contradicts the Detail beside it, the lower class is used and the row is "
        "`incomplete`.",
    ),
    message(
        "catalogue-rule-thickness",
        "Thickness counts once. A thin cover plate on a 40 mm flange has class 45 in place of 56, "
        "and gets no thickness factor. Of the table's reduction and the factor (t/25)^n, a row "
        "takes the larger. In formulas, take n from `WELD_DETAIL`.",
    ),
    message(
        "catalogue-rule-size-effect",
        "The classes of butt welds do not include the standard's size factor (25/t)^0.2. The "
        "thickness factor takes its place, with n of 0.2 or more. So give the thickness.",
    ),
    message(
        "catalogue-rule-stress",
        "The law of Q is for nominal normal stress. A row with a shear or hot-spot class is "
        "`incomplete`.",
    ),
)


def file_name(language: str) -> str:
    return "details.md" if language == ENGLISH else f"details.{language}.md"


def as_markdown(language: str) -> str:
    def row(*cells: str) -> str:
        return "| " + " | ".join(worded(cell, language) for cell in cells) + " |"

    lines = [f"# {texts.TITLE.of(language)}", "", _USE.of(language), ""]
    lines += [f"**{texts.CONFIRM.of(language)}**", ""]
    lines += [f"- {rule.of(language)}" for rule in _RULES]
    lines += ["", texts.LEGEND.of(language)]
    for family, title in texts.FAMILIES.items():
        heading = title.of(language)
        lines += ["", f"## {heading}", "", f"![{heading}](details/{family}.svg)", ""]
        lines += [row(*texts.HEADERS), "|---" * len(texts.HEADERS) + "|"]
        for detail in texts.members(family):
            classes = joined(texts.classes(detail), "<br>")
            key = f"`{detail.key}`"
            lines.append(row(detail.name, key, detail.about, classes, texts.sources(detail)))
    return "\n".join(lines) + "\n"
