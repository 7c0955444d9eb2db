"""The released name of `weldlife_workbooks.state.records`."""

from weldlife.released import keep_names

keep_names(__name__)
