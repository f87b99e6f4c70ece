"""Builds the jar with Maven, and puts it into the package with its launchers and the licence."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FILES = ("app/target/carleman.jar", "carleman", "app/src/dist/carleman.cmd", "LICENSE")


class JarHook(BuildHookInterface):  # type: ignore[type-arg]  # Old releases of hatchling take no type argument.
    """Runs before a wheel or a source distribution is made. CARLEMAN_NO_BUILD=1 takes the jar as it is."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        repository = Path(self.root).parent
        target = Path(self.root, "src/carleman/java")
        if not (repository / "app/pom.xml").is_file():
            # A source distribution already holds the jar.
            if not (target / "carleman.jar").is_file():
                raise RuntimeError("The Java sources are missing. Build this package inside a clone of Carleman.")
            return
        if not os.environ.get("CARLEMAN_NO_BUILD"):
            maven = shutil.which("mvn")
            if maven is None:
                raise RuntimeError("Building Carleman needs a JDK and Maven (mvn). Install them, or install a wheel.")
            subprocess.run([maven, "-B", "-q", "-Dmaven.test.skip=true", "package"], cwd=repository, check=True)
        target.mkdir(exist_ok=True)
        for name in FILES:
            shutil.copy(repository / name, target)
