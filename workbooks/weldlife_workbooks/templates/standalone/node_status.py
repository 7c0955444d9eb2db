"""The columns in which a stand-alone template groups its rows and judges each node."""

from weldlife.messages import message
from weldlife.nodes import ALLOWED_PROBABILITY
from weldlife_workbooks import results
from weldlife_workbooks.templates import common, nodes, status
from weldlife_workbooks.templates.declaration import Output
from weldlife_workbooks.templates.name_keys import key_columns

KEYS = key_columns("node", "node_letters", "node_key")
DOUBTS = Output("doubts", message("template-doubts", "Doubts"), "", "0;;", 0)
EXCEEDING = common.tally(nodes.EXCEEDING_NODES.label, results.EXCEEDS)


def allowed(group_by: str = "node_key") -> str:
    """The least allowed probability in the rows that share this row's value of a column."""
    same_node = f"{{all_{group_by}}}={{{group_by}}}"
    least_given = f'MIN(IF({same_node},IF({{all_allowed}}="",1,{{all_allowed}}),1))'
    return f"IF({least_given}<1,{least_given},{ALLOWED_PROBABILITY:g})"


LIMIT = Output("limit", nodes.LIMIT.header, f'IF({{sum}}="","",{allowed()})', width=6.5, array=True)


def judged(doubted: str, overdue: str = "FALSE", group_by: str = "node_key") -> str:
    """For an array formula."""
    lacks_node = f'SUMPRODUCT(({{all_{group_by}}}="")*ISERROR({{all_q}}))>0'
    return status.formula(
        error="ISERROR({group})",
        unknown=f"OR(ISERROR({{sum}}),{lacks_node})",
        unjudged='{sum}=""',
        exceeds=f"OR(ROUND({{sum}}/{allowed(group_by)},9)>1,{overdue})",
        doubted=doubted,
    )


def outputs(overdue: str = "FALSE", unsure: str = "FALSE") -> tuple[Output, Output]:
    """The status comes through a number. In a file that LibreOffice has saved, a cell that reads
    the text of an array formula can keep the old text."""
    words = ("{ok}", "{incomplete}", "{exceeds}", "{error}")
    in_doubt = "SUM(IF({all_node_key}={node_key},{all_doubts},0))>0"
    formula = judged(f"OR({in_doubt},{unsure})", overdue)
    for number, word in enumerate(words, 1):
        formula = formula.replace(word, str(number))
    header = message("template-grade", "Status as a number")
    worded = f'IF({{grade}}="","",CHOOSE({{grade}},{",".join(words)}))'
    return (
        Output("grade", header, formula, width=0, array=True),
        Output("status", common.STATUS, worded, width=common.STATUS_WIDTH),
    )
