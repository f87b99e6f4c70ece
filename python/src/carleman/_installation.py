"""Finds the bundled jar and a Java that can run it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from carleman._errors import JavaNotFoundError

BUNDLE = Path(__file__).with_name("java")
OLDEST_JAVA = 17


def java_home() -> Path:
    """Returns the folder of the Java that JAVA_HOME names, or else of the one on the path or in a conda environment."""
    named = os.environ.get("JAVA_HOME")
    if named:
        java = shutil.which("java", path=str(Path(named, "bin")))
        if java is None:
            raise unusable(f"JAVA_HOME names {named}, which holds none")
    else:
        conda = [str(Path(sys.prefix, folder, "bin")) for folder in ("lib/jvm", "Library/lib/jvm")]
        java = shutil.which("java", path=os.pathsep.join([os.environ.get("PATH", ""), *conda]))
        if java is None:
            raise unusable("none was found")
    home, version = _identify(Path(java).resolve())
    if version < OLDEST_JAVA:
        raise unusable(f"{java} is Java {version}")
    return home


def unusable(problem: str) -> JavaNotFoundError:
    """Returns the error that says how to get a suitable Java."""
    return JavaNotFoundError(
        f"Carleman needs Java {OLDEST_JAVA} or later, but {problem}; install one with "
        "`conda install -c conda-forge openjdk` or from https://adoptium.net, and set JAVA_HOME to its folder "
        "if it is not on the path."
    )


def _identify(java: Path) -> tuple[Path, int]:
    """Returns the folder and the major version of a Java. It is started only if no file beside it says them."""
    home = java.parent.parent
    try:
        if (home / "release").is_file():
            text = (home / "release").read_text(errors="replace")
        else:
            command = [str(java), "-XshowSettings:properties", "-version"]
            text = subprocess.run(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
            ).stdout
    except OSError:
        text = ""
    # Java 8 and earlier call themselves 1.8 and so on.
    version = re.search(r'(?:JAVA_VERSION=| version )"(?:1\.)?(\d+)', text)
    if version is None:
        raise unusable(f"{java} does not run")
    stated = re.search(r"java\.home = (.+)", text)
    return Path(stated[1].strip()) if stated else home, int(version[1])
