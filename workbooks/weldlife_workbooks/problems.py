"""The released name of `weldlife_workbooks.files.problems`."""

from weldlife.released import keep_names

keep_names(__name__)
