"""The released name of `weldlife_workbooks.results.sheets`."""

from weldlife.released import keep_names

keep_names(__name__)
