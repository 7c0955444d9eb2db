"""The released name of `weldlife_workbooks.tables.kinds.cracks`."""

from weldlife.released import keep_names

keep_names(__name__)
