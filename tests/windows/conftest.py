"""These tests change the user's folders and registry, so they run only in `.ci/windows`."""

import os
import sys

if sys.platform != "win32" or "WINEPREFIX" not in os.environ:
    collect_ignore_glob = ["test_*.py"]
