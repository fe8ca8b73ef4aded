import sys

from lifegui.cli import main

sys.exit(main())
