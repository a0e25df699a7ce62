import sys

from maintopt_gui.app import main

sys.exit(main())
