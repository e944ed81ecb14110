"""The command's entry point. It is installed beside the package, to act before its import."""

import gc
import sys


def main() -> None:
    # The imports make many objects and no garbage, so collecting would only slow every start.
    gc.disable()
    try:
        from ndpvc.cli import main as run
    except KeyboardInterrupt:
        sys.exit(130)
    gc.freeze()
    gc.enable()
    run()
