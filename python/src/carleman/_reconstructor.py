"""Reconstruction of many frames on one setup."""

import threading
import weakref
from contextlib import closing

from numpy.typing import ArrayLike

from carleman._arrays import Callbacks, real
from carleman._config import Config, ConfigReader, Overrides
from carleman._jvm import Java, call
from carleman._results import Result
from carleman._session import Progress, Session

_SPEED = "medium.sound_speed"


class Reconstructor:
    """Reconstructs frames of pressure traces, with the screening, the choice of method and the check of `run`.

    The configuration describes the scanner, and need not name any data. The first call then fixes the numbers of
    sensors and samples, and its frames determine every ``auto`` and ``fit`` value. Later calls reuse the setup. Images
    are neither divided by a pulse energy nor unmixed.

    Threads may share a reconstructor, and then take turns.

    Example:
        >>> reconstruct = Reconstructor("scanner.yaml")
        >>> result = reconstruct(pressure)
    """

    def __init__(
        self, config: Config, overrides: Overrides = None, *, threads: int | None = None, progress: Progress = None
    ) -> None:
        """Reads a configuration, and copies its arrays. The arguments are those of `run`."""
        self._threads = threads
        self._progress = progress
        self._lock = threading.Lock()
        self._reader = ConfigReader(copies=True)
        self._closer = weakref.finalize(self, self._reader.close)
        self._config = self._reader.read(config, overrides)
        self._session = self._prepare(self._config)
        self._at_other_speed: dict[float | str, Session] = {}

    def _prepare(self, config: Java) -> Session:
        session = Session("ReconstructorSession", self._threads)
        session.run(lambda java: java.prepare(config), self._progress, self._reader.callbacks)
        return session

    def __call__(self, pressure: ArrayLike, *, sound_speed: float | str | None = None) -> Result:
        """Reconstructs one frame, or several. Several at once are faster than a loop.

        Args:
            pressure: ``[sensor, time]``, or with axes of frames in front, which the image then has too. It may have
                any real type and any order in memory, and is not changed.
            sound_speed: Replaces ``medium.sound_speed`` for this call. On a ring, an arc or a sphere, the part of
                the setup that does not depend on the speed is reused.

        Raises:
            ValueError: For a wrong shape, a NaN or other bad input. The reconstructor stays usable.

        Warns:
            UntrustedWarning: If an image has failed its check. It is returned all the same.
        """
        frames = real(pressure, "pressure")
        if frames.ndim < 2:
            raise ValueError(
                f"pressure: expected [sensor, time], with any frames in front, but its shape is {frames.shape}."
            )
        with self._lock, closing(Callbacks()) as callbacks:
            contents = self._session_for(sound_speed).run(
                lambda java: java.reconstruct(callbacks.frames(frames)),
                self._progress,
                callbacks,
                self._reader.callbacks,
            )
        images = contents.arrays["image"]
        contents.arrays["image"] = images.reshape(*frames.shape[:-2], *images.shape[1:])
        result = Result(contents)
        result._warn_if_untrusted()
        return result

    def _session_for(self, speed: float | str | None) -> Session:
        if speed is None or not self._closer.alive:
            return self._session
        if not isinstance(speed, str):
            if real(speed, "sound_speed").ndim > 0:
                raise ValueError("sound_speed: expected one speed. Put a map of speeds in the configuration.")
            speed = float(speed)
        if speed not in self._at_other_speed:
            self._close_other()
            changed = call(lambda: self._config.with_({_SPEED: str(speed)}))
            self._at_other_speed[speed] = self._prepare(changed)
        return self._at_other_speed[speed]

    def _close_other(self) -> None:
        while self._at_other_speed:
            self._at_other_speed.popitem()[1].close()

    def close(self) -> None:
        """Frees the setup, and closes any files. That also happens when the reconstructor is no longer used."""
        with self._lock:
            self._session.close()
            self._close_other()
            self._closer()

    def __enter__(self) -> "Reconstructor":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
