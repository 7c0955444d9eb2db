"""The released name of `weldlife_workbooks.examples.demo`."""

from weldlife.released import keep_names

keep_names(__name__)
