import sys

from icelib.cli import main

if __name__ == "__main__":
    sys.exit(main())
