import sys

from maintopt_gui.start import main

sys.exit(main())
