"""The released name of `weldlife_workbooks.assessment.settings`."""

from weldlife.released import keep_names

keep_names(__name__)
