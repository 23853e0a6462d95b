"""`python -m c3ls`."""

import os
import sys

# Editors start us in the user's project, whose Python files must not stand in for the modules we import.
if sys.path and sys.path[0] == os.getcwd():
    del sys.path[0]

from c3ls.cli import main

sys.exit(main())
