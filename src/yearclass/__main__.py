import sys

from yearclass.cli.main import main

sys.exit(main())
