"""The commands that take a configuration."""

from contextlib import closing

from carleman._config import Config, ConfigReader, Overrides, StrPath, absolute
from carleman._results import Result
from carleman._scan import Simulation
from carleman._session import Contents, Progress, Session
from carleman._study import Study


def run(
    config: Config,
    overrides: Overrides = None,
    *,
    out: StrPath | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Simulates or loads data, and reconstructs the initial pressure, as `carleman run` does.

    Args:
        config: The path of a YAML file, or a dictionary with its keys. In a dictionary an array may stand wherever a
            file may, and a function of ``x, y`` or ``x, y, z`` for a source or a property of the medium.
        overrides: Values by dotted key, such as ``{"noise.level": 0.05}``. None removes a key.
        out: A folder for the usual files and the report. Without one, nothing is written.
        force: Whether to replace files there that Carleman did not write.
        threads: How many to use. The default is all cores. Results do not depend on it.
        progress: Whether to draw a bar, which by default appears on a terminal and in a notebook. It may instead be
            a function, which receives the current stage and the fraction that is done.

    Raises:
        ValueError: For bad input, with the message of the command line.

    Warns:
        UntrustedWarning: If the image has failed its check. It is returned all the same.
    """
    result = Result(_execute("run", config, overrides, out, force, threads, progress))
    result._warn_if_untrusted()
    return result


def simulate(
    config: Config,
    overrides: Overrides = None,
    *,
    out: StrPath | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Simulation:
    """Makes the synthetic data of the section ``simulate``, with any noise. The arguments are those of `run`."""
    return Simulation(_execute("simulate", config, overrides, out, force, threads, progress))


def solve(
    config: Config,
    overrides: Overrides = None,
    *,
    out: StrPath | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Solves a quasilinear elliptic problem, whose solution is the result's image. The arguments are those of `run`."""
    result = Result(_execute("solve", config, overrides, out, force, threads, progress))
    result._warn_if_untrusted()
    return result


def study(
    config: Config,
    overrides: Overrides = None,
    *,
    out: StrPath | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Study:
    """Runs every combination of the section ``sweep``. The arguments are those of `run`.

    With `out`, cases that are already in that folder are reused, so a study that was stopped resumes.
    """
    result = Study(_execute("study", config, overrides, out, force, threads, progress))
    result._warn_if_untrusted()
    return result


def _execute(
    command: str,
    config: Config,
    overrides: Overrides,
    out: StrPath | None,
    force: bool,
    threads: int | None,
    progress: Progress,
) -> Contents:
    folder = None if out is None else absolute(out)
    with closing(ConfigReader()) as reader, closing(Session("CommandSession", threads)) as session:
        read = reader.read(config, overrides)
        contents = session.run(lambda java: java.start(command, read, folder, bool(force)), progress, reader.callbacks)
        if "config" in contents.fields:
            files = {f"{name}.npy": array for name, array in contents.arrays.items()}
            contents.fields["config"] = reader.restored(contents.fields["config"], files)
        return contents
