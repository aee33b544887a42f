"""`python -m edupop`, which is the same as the command `edupop`."""

import sys

from edupop.interface.cli import main

sys.exit(main())
