"""Where `maintopt-gui` starts. It imports no Qt itself, so that it can say what Qt lacks."""

import gc
import sys
from collections.abc import Sequence

from maintopt_gui.system_libraries import advice, missing_packages


def main(arguments: Sequence[str] | None = None) -> int:
    gc.disable()  # the imports make no garbage, and looking for it takes a tenth of the start
    try:
        from maintopt_gui import app
    except ImportError as error:
        if sys.platform == "linux" and ".so" in str(error) and (packages := missing_packages(window=True)):
            sys.exit(advice(packages))
        raise
    return app.main(arguments)
