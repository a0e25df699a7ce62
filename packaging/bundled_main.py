"""Both programs of a bundle start here; the program's name says which is meant."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "maintopt":
    from maintopt.cli import main
else:
    from maintopt_gui.app import main

sys.exit(main())
