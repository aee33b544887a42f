import sys

from edupop.interface.cli import main

sys.exit(main())
