"""The released name of `weldlife_workbooks.runs.recalculation`."""

from weldlife.released import keep_names

keep_names(__name__)
