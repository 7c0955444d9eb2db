"""The `weldlife` command. Each subcommand imports what it needs only when it runs."""

import weldlife  # noqa: F401  (keeps the names of earlier releases importable)
