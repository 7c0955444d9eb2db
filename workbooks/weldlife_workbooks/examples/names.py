"""The names that stand in the examples' rows."""

from weldlife.messages import Message, message, verbatim

WELDED_JOINT = message("example-welded-joint", "Welded joint")
GIRDER = message("example-girder", "Girder")
BOOM = message("example-boom", "Boom")
CRANE = message("example-crane", "Crane")
GIRDER_END = message("example-girder-end", "Girder end")
MIDSPAN = message("example-midspan", "Midspan")
COVER_PLATE = message("example-cover-plate", "Cover plate")
RIB = message("example-rib", "Rib")
BUTT_WELD = message("example-butt-weld", "Butt weld")
FILLET_WELD = message("example-fillet-weld", "Fillet weld")
TROLLEY_GIRDER = message("example-trolley-girder", "Trolley girder")
STIFFENER = message("example-stiffener", "Stiffener")
END_CARRIAGE = message("example-end-carriage", "End carriage")
DIAPHRAGM = message("example-diaphragm", "Diaphragm")
GUSSET = message("example-gusset", "Gusset")
MAIN_GIRDER = message("example-main-girder", "Main girder")
CROSS_GIRDER = message("example-cross-girder", "Cross girder")
TIMBER_LORRY = message("example-timber-lorry", "Timber lorry")
WELD_STEEL = message("example-weld-steel", "Weld steel")

LOW_CARBON = message("example-low-carbon", "Low-carbon")
CRUCIFORM = message("example-type-cruciform", "cruciform")
BUTT = message("example-type-butt", "butt")
WELD_DEPOSITS = message("example-type-weld-deposits", "weld deposits")
TRANSVERSE_FILLETS = message("example-type-transverse-fillets", "transverse fillets")
TRANSVERSE_RIBS = message("example-type-transverse-ribs", "transverse ribs")
LAP = message("example-type-lap", "lap")


def node(number: int) -> Message:
    return message("example-node", "Node {number}", number=number)


def joints_of_class(fat: int) -> Message:
    return message("example-joints-of-class", "FAT {fat} joints", fat=fat)


def case(number: int) -> Message:
    return message("example-case", "Case {number}", number=number)


def steel(grade: int) -> Message:
    return message("example-steel", "Steel {grade}", grade=grade)


def joint(steel: str, joint_type: Message) -> Message:
    return verbatim("{steel}, {joint_type}", steel=steel, joint_type=joint_type)


def defect(steel: str, radius: float) -> Message:
    return verbatim("{steel}, R {radius:g}", steel=steel, radius=radius)
