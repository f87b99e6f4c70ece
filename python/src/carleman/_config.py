"""Turns paths and dictionaries into Java's configurations, and back."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import jpype
import numpy as np

from carleman._arrays import Callbacks, real
from carleman._jvm import Java, bridge, call

StrPath: TypeAlias = str | os.PathLike[str]
Config: TypeAlias = StrPath | Mapping[str, Any]
Overrides: TypeAlias = Mapping[str, Any] | None

_NUMBER_OR_FLAG = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|true|false")


def absolute(path: StrPath) -> str:
    """Returns a path as Java needs it, which does not follow Python's working directory."""
    return str(Path(path).expanduser().absolute())


class ConfigReader:
    """Reads configurations. Their arrays and functions stay in Python, and are read through `callbacks`."""

    def __init__(self, *, copies: bool = False) -> None:
        """With `copies`, later changes to the caller's arrays have no effect."""
        self.callbacks = Callbacks()
        self._copies = copies
        self._inputs: dict[str, object] = {}

    def read(self, config: Config, overrides: Overrides) -> Java:
        """Returns the Java Configuration of a YAML file or a dictionary."""
        if isinstance(config, Mapping):
            return call(lambda: bridge("Inputs").ofTree(self.value(config, ""), os.getcwd(), self._changes(overrides)))
        if not isinstance(config, str | os.PathLike):
            raise TypeError(f"a configuration is a path or a dictionary, not {type(config).__name__}.")
        return call(lambda: bridge("Inputs").ofFile(absolute(config), self._changes(overrides)))

    def draft(self, data: StrPath, overrides: Overrides) -> Java:
        """Returns the Java Configuration that `carleman inspect` drafts for a file or a folder."""
        return call(lambda: bridge("Inputs").ofData(absolute(data), os.getcwd(), self._changes(overrides)))

    def _changes(self, overrides: Overrides) -> Java:
        changes = jpype.java.util.LinkedHashMap()
        for key, value in (overrides or {}).items():
            changes.put(key, None if value is None else self.value(value, key))
        return changes

    def value(self, value: Any, key: str, suffix: str = "", *, listed: bool = False) -> Java:
        """Returns the value of a dotted key as the YAML reader would: as maps, lists and texts.

        `suffix` tells the items of lists apart, and `listed` says that the value is such an item.
        """
        if isinstance(value, Mapping):
            section = jpype.java.util.LinkedHashMap()
            for name, child in value.items():
                if child is not None:
                    section.put(str(name), self.value(child, f"{key}.{name}" if key else str(name), suffix))
            return section
        if value is None:
            return "null"
        if isinstance(value, str | os.PathLike):
            return os.fspath(value)
        if callable(value):
            return self._input(self.callbacks.function(value, key + suffix), value)
        is_list = isinstance(value, list | tuple | range)
        if not is_list and np.ndim(value) == 0:
            scalar = real(value, key).item()
            return str(scalar).lower()
        if key.startswith("sweep."):
            return self._list(value, key.removeprefix("sweep."), suffix, listed=False)
        if _is_array(value, key, is_list=is_list, listed=listed):
            array = real(value, key).copy() if self._copies else real(value, key)
            return self._input(bridge("Inputs").named(key + suffix, self.callbacks.array(array)), array)
        return self._list(value if is_list else np.asarray(value), key, suffix, listed=True)

    def _list(self, items: Any, key: str, suffix: str, *, listed: bool) -> Java:
        converted = jpype.java.util.ArrayList()
        for index, item in enumerate(items):
            converted.add(self.value(item, key, f"{suffix}.{index}", listed=listed))
        return converted

    def _input(self, wrapped: Java, original: object) -> Java:
        self._inputs[str(wrapped)] = original
        return wrapped

    def restored(self, tree: Any, files: Mapping[str, object]) -> Any:
        """Returns a tree from Java as a dictionary for Python, in which arrays stand for inputs and for `files`."""
        if isinstance(tree, dict):
            return {key: child if key == "name" else self.restored(child, files) for key, child in tree.items()}
        if isinstance(tree, list):
            return [self.restored(item, files) for item in tree]
        return self._inputs.get(tree, files.get(tree, typed(tree)))

    def close(self) -> None:
        """Frees the arrays and the functions."""
        self._inputs.clear()
        self.callbacks.close()


def typed(value: Any) -> Any:
    """Returns a text that spells a number or a flag as that, and any other value as it is."""
    if isinstance(value, list):
        return [typed(item) for item in value]
    return json.loads(value) if isinstance(value, str) and _NUMBER_OR_FLAG.fullmatch(value) else value


def _is_array(values: Any, key: str, *, is_list: bool, listed: bool) -> bool:
    """Returns whether a sequence stands for a file, and not for a list of YAML. The key decides, not the type."""
    forms = {str(form) for form in bridge("Inputs").forms(key)}
    if is_list:
        return "ARRAY" in forms and "LIST" not in forms and not any(isinstance(item, str) for item in values)
    if listed:
        return {"ARRAY", "FORMULA"} <= forms
    return "ARRAY" in forms or not ("LIST" in forms or key.endswith(".fit"))
