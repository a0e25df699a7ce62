"""Keeps an error in a Qt override from crashing the process.

Under Python 3.11, an error that C code raises, such as an IndexError, has no exception object until something catches
it. PySide 6.12 reads that object when an override fails, and crashes. Catching the error once creates the object.
"""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any


def _guarded(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def guarded(*arguments: Any) -> Any:
        try:
            return method(*arguments)
        except Exception:
            raise

    return guarded


def guard_overrides() -> None:
    """Covers the classes that are imported by now."""
    if sys.version_info >= (3, 12):
        return
    modules = [module for name, module in sys.modules.copy().items() if name.startswith("maintopt_gui.")]
    classes = {each for module in modules for each in vars(module).values() if inspect.isclass(each)}
    for kind in (each for each in classes if each.__module__.startswith("maintopt_gui.")):
        qt_base = next((base for base in kind.__mro__ if base.__module__.startswith("PySide6.")), None)
        for name, method in list(vars(kind).items()):
            if qt_base and inspect.isfunction(method) and not name.startswith("_") and hasattr(qt_base, name):
                setattr(kind, name, _guarded(method))
