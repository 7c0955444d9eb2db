"""The status formula of every template that judges its rows itself."""


def formula(error: str, unjudged: str, exceeds: str, doubted: str, unknown: str = "") -> str:
    """Each argument is a condition, which may rely on the earlier ones being false.

    `unknown` says that a sound row's result cannot be had, as when another row of its node fails.
    It is tried right after `error`.
    """
    cases = [
        (error, "{error}"),
        (unknown, "{incomplete}"),
        (unjudged, '""'),
        (exceeds, "{exceeds}"),
        (doubted, "{incomplete}"),
    ]
    status = "{ok}"
    for condition, word in reversed(cases):
        status = f"IF({condition},{word},{status})" if condition else status
    return status
