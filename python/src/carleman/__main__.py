"""The carleman command, which starts the bundled launcher."""

import os
import subprocess
import sys

from carleman._errors import JavaNotFoundError
from carleman._installation import BUNDLE, java_home


def main() -> int:
    """Runs the command line, and returns its exit status."""
    try:
        environment = {**os.environ, "JAVA_HOME": str(java_home())}
    except JavaNotFoundError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    if os.name == "posix":
        os.execve("/bin/sh", ["sh", str(BUNDLE / "carleman"), *sys.argv[1:]], environment)
    return subprocess.call([str(BUNDLE / "carleman.cmd"), *sys.argv[1:]], env=environment)


if __name__ == "__main__":
    sys.exit(main())
