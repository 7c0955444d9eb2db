"""The released name of `weldlife_workbooks.results.formats`."""

from weldlife.released import keep_names

keep_names(__name__)
