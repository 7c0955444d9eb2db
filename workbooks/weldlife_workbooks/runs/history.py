"""The released name of `weldlife_workbooks.state.history`."""

from weldlife.released import keep_names

keep_names(__name__)
