"""The file that `--plot` names."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable
from typing import TYPE_CHECKING

from cayley_tilings.drawing.charts import FORMATS, rendered, require_matplotlib
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.survey.files import as_path, real_path, replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ChartFile:
    """Make it before the work, so that a bad name costs nothing. It is saved whole or not at
    all."""

    def __init__(self, name: str) -> None:
        self._path = as_path(name)
        self._form = self._path.suffix.lower().removeprefix(".")
        if self._form not in FORMATS:
            suffixes = ", ".join(f".{form}" for form in FORMATS)
            raise InvalidInputError(f"the name of a plot must end in one of {suffixes}: {name}")
        target = real_path(self._path)
        try:
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise InvalidInputError(f"cannot write {name}: it is not a writable file")
            tempfile.TemporaryFile(dir=target.parent).close()
        except OSError as error:
            raise self._refusal(error) from None
        require_matplotlib()

    def save(self, draw: Callable[[Axes], object]) -> None:
        content = rendered(draw, self._form)
        try:
            with replacing(self._path) as file:
                file.write(content)
        except OSError as error:
            raise self._refusal(error) from None

    def _refusal(self, error: OSError) -> InvalidInputError:
        reason = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
        return InvalidInputError(f"cannot write {self._path}: {reason or error.strerror}")
