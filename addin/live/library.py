"""Imports xlwings quickly, and without its exit hooks."""

import atexit
import importlib
import sys
from typing import Any, cast

# xlwings imports these whenever they are installed, for converters that we do not use. They cost a second a press.
_OPTIONAL = ("matplotlib", "pandas", "PIL", "plotly", "polars")


def load_xlwings() -> Any:
    """The xlwings module.

    At exit on Windows, xlwings kills every Excel that has no workbook window, which may be the user's own or another
    program's. On macOS it runs any macro named CleanUp. Neither is ours to do, so both hooks are taken off.
    """
    held_back = [name for name in _OPTIONAL if name not in sys.modules]
    sys.modules.update(cast("dict[str, Any]", dict.fromkeys(held_back)))  # None makes an import fail.
    try:
        xlwings = importlib.import_module("xlwings")
    finally:
        for name in held_back:
            del sys.modules[name]
    for back_end in ("_xlwindows", "_xlmac"):
        if hook := getattr(getattr(xlwings, back_end, None), "cleanup", None):
            atexit.unregister(hook)
    return xlwings
