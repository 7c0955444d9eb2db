"""Details and their classes, after EN 1993-1-9:2005, tables 8.1 to 8.5 and B.1.

The values are second-hand: they come from public programs and course notes, not from the standard.
The descriptions and the crack sites are our own. A detail with an unknown condition has the
grades of all its variants, and so takes the lowest.
"""

import math

from weldlife.details.declaration import Detail, Grade, Site, Span, Stress
from weldlife.messages import message

__all__ = ["DETAILS"]

_JUST_BELOW_50 = math.nextafter(50, 0)
"""The table of cruciform joints has no row for exactly 50 mm, which takes the lower class."""

_AUTOMATIC = Grade(125, "8.2", "1-2", 2)
_WITH_STOPS = Grade(112, "8.2", "3", 2)
_MANUAL = Grade(100, "8.2", "5-6", 2)
_FLUSH = Grade(112, "8.3", "1-4", 2)
_LOW_CAP = Grade(90, "8.3", "5-7", 2)
_BOTH_SIDES = Grade(80, "8.3", "9, 11", 2)
_ROOT_TESTED = Grade(71, "8.3", "13", 2)
_ROOT_UNTESTED = Grade(36, "8.3", "13", 2)
_BACKED = Grade(71, "8.3", "14-15", 2)
_BACKED_TO_EDGE = Grade(50, "8.3", "16", 1)
_SHORT_ATTACHMENTS = (
    Grade(80, "8.4", "1", 2, length=Span(0, 50)),
    Grade(71, "8.4", "1", 2, length=Span(50, 80)),
    Grade(63, "8.4", "1", 2, length=Span(80, 100)),
)
_THIN_COVERS = (
    Grade(56, "8.5", "6", 2, thickness=Span(0, 20)),
    Grade(50, "8.5", "6", 2, thickness=Span(20, 30), if_thin=56),
    Grade(45, "8.5", "6", 2, thickness=Span(30, 50), if_thin=56),
    Grade(40, "8.5", "6", 2, thickness=Span(50), if_thin=56),
)
_THICK_COVERS = (
    Grade(50, "8.5", "6", 1, thickness=Span(0, 20)),
    Grade(45, "8.5", "6", 1, thickness=Span(20, 30), if_thin=50),
    Grade(40, "8.5", "6", 1, thickness=Span(30, 50), if_thin=50),
    Grade(36, "8.5", "6", 1, thickness=Span(50), if_thin=50),
)

_ALL = (
    Detail(
        "rolled-plate",
        message("detail-rolled-plate", "Rolled plate"),
        message(
            "detail-about-rolled-plate",
            "A rolled plate or section with no weld. Its edges are dressed.",
        ),
        "plate",
        Site.PLATE,
        (Grade(160, "8.1", "1-3", 2),),
    ),
    Detail(
        "gas-cut-edge",
        message("detail-gas-cut-edge", "Gas-cut edge"),
        message("detail-about-gas-cut-edge", "A plate edge that was cut by a gas-cutting machine."),
        "plate",
        Site.EDGE,
        (Grade(125, "8.1", "4-5", 2),),
    ),
    Detail(
        "longitudinal-weld",
        message("detail-longitudinal-weld", "Longitudinal weld"),
        message(
            "detail-about-longitudinal-weld",
            "A continuous weld along the stress, such as web to flange. How it was made is "
            "not known.",
        ),
        "longitudinal-weld",
        Site.WELD,
        (_AUTOMATIC, _WITH_STOPS, _MANUAL),
    ),
    Detail(
        "longitudinal-weld-automatic",
        message("detail-longitudinal-weld-automatic", "Longitudinal weld, automatic"),
        message(
            "detail-about-longitudinal-weld-automatic",
            "A continuous automatic weld along the stress, with no stop or restart.",
        ),
        "longitudinal-weld",
        Site.WELD,
        (_AUTOMATIC,),
    ),
    Detail(
        "longitudinal-weld-stops",
        message("detail-longitudinal-weld-stops", "Longitudinal weld, with stops"),
        message(
            "detail-about-longitudinal-weld-stops",
            "A continuous automatic weld along the stress, with stops and restarts.",
        ),
        "longitudinal-weld",
        Site.WELD,
        (_WITH_STOPS,),
    ),
    Detail(
        "longitudinal-weld-manual",
        message("detail-longitudinal-weld-manual", "Longitudinal weld, manual"),
        message(
            "detail-about-longitudinal-weld-manual",
            "A continuous weld along the stress, made by hand.",
        ),
        "longitudinal-weld",
        Site.WELD,
        (_MANUAL,),
    ),
    Detail(
        "intermittent-weld",
        message("detail-intermittent-weld", "Intermittent weld"),
        message(
            "detail-about-intermittent-weld",
            "Short fillet welds along the stress, with gaps between them.",
        ),
        "interrupted-weld",
        Site.WELD_END,
        (Grade(80, "8.2", "8", 2),),
    ),
    Detail(
        "cope-hole",
        message("detail-cope-hole", "Weld at a cope hole"),
        message(
            "detail-about-cope-hole",
            "A weld along the stress that stops at a cope hole. The hole is at most 60 mm high.",
        ),
        "interrupted-weld",
        Site.WELD_END,
        (Grade(71, "8.2", "9", 1),),
    ),
    Detail(
        "butt-weld",
        message("detail-butt-weld", "Butt weld"),
        message(
            "detail-about-butt-weld",
            "A butt weld across the stress. How it was made and tested is not known.",
        ),
        "butt-weld",
        Site.ROOT,
        (_FLUSH, _LOW_CAP, _BOTH_SIDES, _ROOT_TESTED, _BACKED, _BACKED_TO_EDGE, _ROOT_UNTESTED),
        size_effect=True,
    ),
    Detail(
        "butt-ground-flush",
        message("detail-butt-ground-flush", "Butt weld, ground flush"),
        message(
            "detail-about-butt-ground-flush",
            "Welded from both sides, ground flush, and passed by NDT. Any taper is 1:4 or flatter.",
        ),
        "butt-weld",
        Site.WELD,
        (_FLUSH,),
        size_effect=True,
    ),
    Detail(
        "butt-low-cap",
        message("detail-butt-low-cap", "Butt weld, low cap"),
        message(
            "detail-about-butt-low-cap",
            "Welded from both sides in the flat position, and passed by NDT. The cap's height"
            " is at most 10 % of its width.",
        ),
        "butt-weld",
        Site.TOE,
        (_LOW_CAP,),
        size_effect=True,
    ),
    Detail(
        "butt-both-sides",
        message("detail-butt-both-sides", "Butt weld, both sides"),
        message(
            "detail-about-butt-both-sides",
            "Welded from both sides, and passed by NDT. The cap's height is at most 20 % of "
            "its width.",
        ),
        "butt-weld",
        Site.TOE,
        (_BOTH_SIDES,),
        size_effect=True,
    ),
    Detail(
        "butt-section-cope-holes",
        message("detail-butt-section-cope-holes", "Section splice, cope holes"),
        message(
            "detail-about-butt-section-cope-holes",
            "Rolled sections with cope holes, welded from both sides and passed by NDT. The "
            "cap's height is at most 10 % of its width.",
        ),
        "butt-weld",
        Site.TOE,
        (Grade(80, "8.3", "10", 2),),
        size_effect=True,
    ),
    Detail(
        "butt-section",
        message("detail-butt-section", "Section splice, no cope holes"),
        message(
            "detail-about-butt-section",
            "Rolled sections with no cope holes, welded from both sides. NDT is not needed.",
        ),
        "butt-weld",
        Site.TOE,
        (Grade(63, "8.3", "12", 1),),
    ),
    Detail(
        "butt-thickness-step",
        message("detail-butt-thickness-step", "Butt weld, thickness step"),
        message(
            "detail-about-butt-thickness-step",
            "Plates of different thickness, with no taper between them.",
        ),
        "butt-weld",
        Site.TOE,
        (Grade(71, "8.3", "17", 1),),
        size_effect=True,
        reminder=message(
            "detail-remind-eccentricity",
            "the stress range must include the bending from any offset of the plates' centres",
        ),
    ),
    Detail(
        "butt-crossing-flanges",
        message("detail-butt-crossing-flanges", "Butt weld, crossing flanges"),
        message(
            "detail-about-butt-crossing-flanges",
            "A butt weld where two flanges cross in one plane.",
        ),
        "butt-weld",
        Site.TOE,
        (Grade(40, "8.3", "18", 1),),
    ),
    Detail(
        "butt-one-side-tested",
        message("detail-butt-one-side-tested", "Butt weld, one side, tested"),
        message(
            "detail-about-butt-one-side-tested",
            "Welded from one side with no backing. NDT has shown full penetration.",
        ),
        "one-sided-butt",
        Site.ROOT,
        (_ROOT_TESTED,),
        size_effect=True,
    ),
    Detail(
        "butt-one-side",
        message("detail-butt-one-side", "Butt weld, one side"),
        message(
            "detail-about-butt-one-side",
            "Welded from one side with no backing. The root was not tested.",
        ),
        "one-sided-butt",
        Site.ROOT,
        (_ROOT_UNTESTED,),
    ),
    Detail(
        "butt-backing",
        message("detail-butt-backing", "Butt weld, backing strip"),
        message(
            "detail-about-butt-backing",
            "On a backing strip that stays. Its fit, or where its fillet welds end, is not known.",
        ),
        "one-sided-butt",
        Site.ROOT,
        (_BACKED, _BACKED_TO_EDGE),
        size_effect=True,
    ),
    Detail(
        "butt-backing-clear",
        message("detail-butt-backing-clear", "Backing strip, clear of edge"),
        message(
            "detail-about-butt-backing-clear",
            "The strip fits well. Its fillet welds end 10 mm or more from the plate's edge.",
        ),
        "one-sided-butt",
        Site.ROOT,
        (_BACKED,),
        size_effect=True,
    ),
    Detail(
        "butt-backing-to-edge",
        message("detail-butt-backing-to-edge", "Backing strip, near edge"),
        message(
            "detail-about-butt-backing-to-edge",
            "The strip's fillet welds end less than 10 mm from the plate's edge, or its fit "
            "is not assured.",
        ),
        "one-sided-butt",
        Site.ROOT,
        (_BACKED_TO_EDGE,),
        size_effect=True,
    ),
    Detail(
        "longitudinal-attachment",
        message("detail-longitudinal-attachment", "Longitudinal attachment"),
        message(
            "detail-about-longitudinal-attachment",
            "A plate welded on the surface, along the stress. L is its length.",
        ),
        "longitudinal-attachment",
        Site.TOE,
        (*_SHORT_ATTACHMENTS, Grade(56, "8.4", "1", 2, length=Span(100))),
    ),
    Detail(
        "longitudinal-attachment-tapered",
        message("detail-longitudinal-attachment-tapered", "Longitudinal attachment, tapered"),
        message(
            "detail-about-longitudinal-attachment-tapered",
            "Its ends slope at less than 45°. The taper counts only if L is above 100 mm.",
        ),
        "longitudinal-attachment",
        Site.TOE,
        (*_SHORT_ATTACHMENTS, Grade(71, "8.4", "2", 1, length=Span(100))),
    ),
    Detail(
        "longitudinal-attachment-radius",
        message("detail-longitudinal-attachment-radius", "Longitudinal attachment, radius"),
        message(
            "detail-about-longitudinal-attachment-radius",
            "Its ends are ground to a radius above 150 mm. The weld is reinforced at the ends.",
        ),
        "longitudinal-attachment",
        Site.TOE,
        (Grade(80, "8.4", "3", 1),),
    ),
    Detail(
        "edge-gusset",
        message("detail-edge-gusset", "Edge gusset"),
        message(
            "detail-about-edge-gusset",
            "A gusset on the edge of a plate or flange, as welded, with no radius.",
        ),
        "edge-gusset",
        Site.TOE,
        (Grade(40, "8.4", "5", 1),),
    ),
    Detail(
        "edge-gusset-large-radius",
        message("detail-edge-gusset-large-radius", "Edge gusset, large radius"),
        message(
            "detail-about-edge-gusset-large-radius",
            "Ground to a radius r. Either r is above 150 mm, or r/b is 1/3 or more.",
        ),
        "edge-gusset",
        Site.TRANSITION,
        (Grade(90, "8.4", "4", 2),),
    ),
    Detail(
        "edge-gusset-medium-radius",
        message("detail-edge-gusset-medium-radius", "Edge gusset, medium radius"),
        message(
            "detail-about-edge-gusset-medium-radius",
            "Ground to a radius r, with r/b from 1/6 to 1/3.",
        ),
        "edge-gusset",
        Site.TRANSITION,
        (Grade(71, "8.4", "4", 2),),
    ),
    Detail(
        "edge-gusset-small-radius",
        message("detail-edge-gusset-small-radius", "Edge gusset, small radius"),
        message(
            "detail-about-edge-gusset-small-radius", "Ground to a radius r, with r/b below 1/6."
        ),
        "edge-gusset",
        Site.TRANSITION,
        (Grade(50, "8.4", "4", 1),),
    ),
    Detail(
        "transverse-attachment",
        message("detail-transverse-attachment", "Transverse attachment"),
        message(
            "detail-about-transverse-attachment",
            "A stiffener, diaphragm or plate across the stress, which carries none of the "
            "load. L is from toe to toe.",
        ),
        "transverse-attachment",
        Site.TOE,
        (
            Grade(80, "8.4", "6-8", 2, length=Span(0, 50)),
            Grade(71, "8.4", "6-8", 2, length=Span(50, 80)),
        ),
    ),
    Detail(
        "shear-stud",
        message("detail-shear-stud", "Shear stud"),
        message(
            "detail-about-shear-stud",
            "The class of the plate under a welded stud, not of the stud.",
        ),
        "stud",
        Site.TOE,
        (Grade(80, "8.4", "9", 1),),
    ),
    Detail(
        "cruciform-toe",
        message("detail-cruciform-toe", "Cruciform joint, toe"),
        message(
            "detail-about-cruciform-toe",
            "A cruciform or T joint whose welds carry the load. L is from toe to toe. The "
            "loaded plates are offset by at most 15 % of the middle plate's thickness.",
        ),
        "cruciform",
        Site.TOE,
        (
            Grade(80, "8.5", "1", 2, length=Span(0, _JUST_BELOW_50)),
            Grade(71, "8.5", "1", 2, length=Span(_JUST_BELOW_50, 80)),
            Grade(63, "8.5", "1", 2, length=Span(80, 100)),
            Grade(56, "8.5", "1", 2, length=Span(100, 120)),
            Grade(56, "8.5", "1", 1, Span(120), Span(0, 20)),
            Grade(50, "8.5", "1", 2, Span(120, 200), Span(20), if_thin=56),
            Grade(50, "8.5", "1", 1, Span(200), Span(20, 30), if_thin=56),
            Grade(45, "8.5", "1", 2, Span(200, 300), Span(30), if_thin=56),
            Grade(45, "8.5", "1", 1, Span(300), Span(30, 50), if_thin=56),
            Grade(40, "8.5", "1", 2, Span(300), Span(50), if_thin=56),
        ),
        reminder=message(
            "detail-remind-root",
            "unless the weld has full penetration, check its root too, in a row with "
            "cruciform-root",
        ),
    ),
    Detail(
        "cruciform-root",
        message("detail-cruciform-root", "Cruciform joint, root"),
        message(
            "detail-about-cruciform-root",
            "Fillet or partial-penetration welds that carry the load. Use the stress in the "
            "weld's throat.",
        ),
        "cruciform",
        Site.ROOT,
        (Grade(36, "8.5", "3", 2),),
        reminder=message(
            "detail-remind-throat", "the stress range must be that in the weld's throat"
        ),
    ),
    Detail(
        "lap-joint",
        message("detail-lap-joint", "Lap joint"),
        message(
            "detail-about-lap-joint",
            "A lap joint with fillet welds. Use the stress in the overlapping plates.",
        ),
        "lap-joint",
        Site.TOE,
        (Grade(45, "8.5", "5", 1),),
    ),
    Detail(
        "cover-plate",
        message("detail-cover-plate", "Cover plate"),
        message(
            "detail-about-cover-plate",
            "The end of a cover plate on a flange of thickness t. The cover plate's thickness"
            " is not known.",
        ),
        "cover-plate",
        Site.TOE,
        (*_THICK_COVERS, *_THIN_COVERS),
    ),
    Detail(
        "cover-plate-thin",
        message("detail-cover-plate-thin", "Cover plate, thin"),
        message(
            "detail-about-cover-plate-thin", "The cover plate is thinner than the flange: tc < t."
        ),
        "cover-plate",
        Site.TOE,
        _THIN_COVERS,
    ),
    Detail(
        "cover-plate-thick",
        message("detail-cover-plate-thick", "Cover plate, thick"),
        message(
            "detail-about-cover-plate-thick",
            "The cover plate is as thick as the flange, or thicker: tc ≥ t.",
        ),
        "cover-plate",
        Site.TOE,
        _THICK_COVERS,
    ),
    Detail(
        "cover-plate-ground",
        message("detail-cover-plate-ground", "Cover plate, ground end"),
        message(
            "detail-about-cover-plate-ground", "The weld across the end is reinforced and ground."
        ),
        "cover-plate",
        Site.TOE,
        (Grade(56, "8.5", "7", 1),),
    ),
    Detail(
        "tube-socket-ground",
        message("detail-tube-socket-ground", "Tube socket, ground toe"),
        message(
            "detail-about-tube-socket-ground",
            "A tube in a flange. The weld has 80 % penetration, and its toe is ground.",
        ),
        "tube-socket",
        Site.TOE,
        (Grade(71, "8.5", "11", 1),),
    ),
    Detail(
        "tube-socket",
        message("detail-tube-socket", "Tube socket"),
        message("detail-about-tube-socket", "A tube in a flange, with fillet welds."),
        "tube-socket",
        Site.TOE,
        (Grade(40, "8.5", "12", 1),),
    ),
    Detail(
        "fillet-shear",
        message("detail-fillet-shear", "Fillet weld in shear"),
        message(
            "detail-about-fillet-shear",
            "A fillet weld that carries shear along its length. The class is for the shear "
            "stress in its throat, with slope 5.",
        ),
        "fillet-shear",
        Site.THROAT,
        (Grade(80, "8.5", "8-9", 2),),
        stress=Stress.SHEAR,
    ),
    Detail(
        "hot-spot-butt-flush",
        message("detail-hot-spot-butt-flush", "Hot spot: flush butt weld"),
        message("detail-about-hot-spot-butt-flush", "A butt weld, ground flush and passed by NDT."),
        "hot-spot",
        Site.WELD,
        (Grade(112, "B.1", "1", 1),),
        stress=Stress.HOT_SPOT,
    ),
    Detail(
        "hot-spot-butt",
        message("detail-hot-spot-butt", "Hot spot: butt weld"),
        message("detail-about-hot-spot-butt", "A butt weld, as welded."),
        "hot-spot",
        Site.TOE,
        (Grade(100, "B.1", "2", 1),),
        stress=Stress.HOT_SPOT,
    ),
    Detail(
        "hot-spot-cruciform",
        message("detail-hot-spot-cruciform", "Hot spot: cruciform joint"),
        message(
            "detail-about-hot-spot-cruciform",
            "A cruciform joint with full penetration. The toe's angle is at most 60°.",
        ),
        "hot-spot",
        Site.TOE,
        (Grade(100, "B.1", "3", 2),),
        stress=Stress.HOT_SPOT,
    ),
    Detail(
        "hot-spot-attachment",
        message("detail-hot-spot-attachment", "Hot spot: attachment"),
        message(
            "detail-about-hot-spot-attachment",
            "A fillet weld that carries no load. The toe's angle is at most 60°.",
        ),
        "hot-spot",
        Site.TOE,
        (Grade(100, "B.1", "4", 2),),
        stress=Stress.HOT_SPOT,
    ),
    Detail(
        "hot-spot-end",
        message("detail-hot-spot-end", "Hot spot: attachment end"),
        message(
            "detail-about-hot-spot-end",
            "The end of a bracket, stiffener or cover plate. The toe's angle is at most 60°.",
        ),
        "hot-spot",
        Site.TOE,
        (Grade(100, "B.1", "5-6", 1),),
        stress=Stress.HOT_SPOT,
    ),
    Detail(
        "hot-spot-loaded-fillet",
        message("detail-hot-spot-loaded-fillet", "Hot spot: loaded fillet weld"),
        message(
            "detail-about-hot-spot-loaded-fillet",
            "A fillet weld that carries the load. The toe's angle is at most 60°.",
        ),
        "hot-spot",
        Site.TOE,
        (Grade(90, "B.1", "7", 2),),
        stress=Stress.HOT_SPOT,
    ),
)
DETAILS = {detail.key: detail for detail in _ALL}
