"""Both programs of a bundle start here; the program's name says which is meant."""

import sys
from pathlib import Path

from maintopt.files.importing.cells import workbook_process, workbooks
from maintopt.parallel import helper, serving

if sys.argv[1:2] == [helper.HELPER_FLAG]:
    serving.serve()
if sys.argv[1:2] == [workbooks.READER_FLAG]:
    sys.exit(workbook_process.main(sys.argv[2]))
if Path(sys.executable).stem == "maintopt":
    from maintopt.cli import main
else:
    from maintopt_gui.start import main

sys.exit(main())
