"""The tables that a spectrum draws on: influence lines, vehicles, and stresses by load case."""

from weldlife.messages import message
from weldlife_workbooks.tables.columns import JOINT, NODE, NODE_SHEET
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.kinds.history import INFLUENCE_LINE
from weldlife_workbooks.tables.units import (
    FORCE,
    METRES,
    MOMENT_PER_FORCE,
    SECTION_MODULUS,
    STRESS,
    STRESS_PER_FORCE,
)

VEHICLE = column(
    "vehicle",
    message("column-vehicle", "Vehicle"),
    "Name of the vehicle",
    aliases="lorry|truck|train|транспортное средство|автомобиль|поезд|подвижная нагрузка",
    content=Content.NAME,
    sought_in_titles=False,
)

LINES = TableKind(
    "Influence lines",
    "One row for each point of [a line](loads.md#traffic), or one for the line of a simple span. "
    "Vehicles move towards the greater positions.",
    (
        INFLUENCE_LINE.described(INFLUENCE_LINE.about, aliases="line|линия"),
        column(
            "positions",
            message("column-position", "Position"),
            "Of the point along the lane. Beside a Span, that of the joint; the middle if blank",
            METRES,
            "x|distance|chainage|station|абсцисса|положение|расстояние",
            sought_in_titles=False,
        ),
        column(
            "ordinates",
            message("column-ordinate", "Ordinate"),
            "The stress at the joint under 1 kN at that point",
            STRESS_PER_FORCE,
            "η|stress ordinate|ордината напряжений",
            sought_in_titles=False,
        ),
        column(
            "moments",
            message("column-moment-ordinate", "Moment ordinate"),
            "In its place, the bending moment under 1 kN, with Section modulus",
            MOMENT_PER_FORCE,
            "moment|момент",
            doubt_near_miss=False,
            sought_in_titles=False,
        ),
        column(
            "span",
            message("column-span", "Span"),
            "Of a simply supported beam, in place of points, with Section modulus",
            METRES,
            "span length|длина пролёта|расчётный пролёт",
            sought_in_titles=False,
        ),
        column(
            "section_modulus",
            message("column-section-modulus", "Section modulus"),
            "At the joint. It may stand in one row of the line",
            SECTION_MODULUS,
            "W|elastic modulus of section",
            sought_in_titles=False,
        ),
    ),
    (("influence_line",), ("ordinates", "moments", "span")),
    title=message("table-influence-lines", "Influence lines"),
    serves=("Spectra",),
    lends="influence_line",
    told_by=("ordinates",),
)

VEHICLES = TableKind(
    "Vehicles",
    "One row for each axle of a vehicle of your own, from the front.",
    (
        VEHICLE,
        column(
            "axle_loads",
            message("column-axle-load", "Axle load"),
            "Of the whole axle",
            FORCE,
            "axle weight|осевая нагрузка",
            sought_in_titles=False,
        ),
        column(
            "distances",
            message("column-distance", "Distance"),
            "From the first axle",
            METRES,
            "distance from first axle|distance from the first axle|position|"
            "расстояние от первой оси",
            sought_in_titles=False,
        ),
        column(
            "spacings",
            message("column-spacing", "Spacing"),
            "In its place, from the axle before; blank for the first",
            METRES,
            "axle spacing|межосевое расстояние|расстояние от предыдущей оси",
            sought_in_titles=False,
        ),
    ),
    (("vehicle",), ("axle_loads",), ("distances", "spacings")),
    title=message("table-vehicles", "Vehicles"),
    serves=("Spectra",),
    lends="vehicle",
    told_by=("axle_loads",),
)

LOAD_CASES = TableKind(
    "Load cases",
    "One row for the stress of a joint in [one load case](loads.md#load-cases).",
    (
        NODE.described("As in the Joints table"),
        JOINT.described("As in the Joints table; every joint of the node if blank"),
        column(
            "case",
            message("column-case", "Case"),
            "As in the Cases of a spectrum",
            aliases="load case|case name|output case|subcase|LC|load step|расчётный случай|"
            "случай нагружения|номер загружения",
            content=Content.NAME,
        ),
        column(
            "stress",
            message("column-case-stress", "Stress"),
            "Normal to the weld, with its sign",
            STRESS,
            "σ|normal stress|hot spot stress|nominal stress|S11|S22|Sx|Sy|Sz|Sxx|Syy|Szz|σx|σy|σz|"
            "напряжения|нормальное напряжение",
            sought_in_titles=False,
        ),
        NODE_SHEET,
    ),
    (("node",), ("case",), ("stress",)),
    title=message("table-load-cases", "Load cases"),
    serves=("Spectra",),
    lends="node",
    told_by=(),
)
