"""The released name of `weldlife_workbooks.runs.as_json`."""

from weldlife.released import keep_names

keep_names(__name__)
