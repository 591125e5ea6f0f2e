"""`python -m csatlab` is the csatlab command."""

import sys

from csatlab.cli import main

sys.exit(main())
