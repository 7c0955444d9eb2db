"""The released name of `weldlife_workbooks.formulas.relink`."""

from weldlife.released import keep_names

keep_names(__name__)
