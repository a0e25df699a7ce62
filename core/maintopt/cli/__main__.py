import sys

from maintopt.cli import main

sys.exit(main())
