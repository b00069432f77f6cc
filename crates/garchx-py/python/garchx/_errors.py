"""Errors, notes and warnings."""

import os
import sys
import warnings
from collections.abc import Iterable
from typing import NamedTuple


class GarchxError(ValueError):
    """There is no result. The message names the cause and the remedy."""


class DataError(GarchxError):
    """The fault lies in the data."""


class OptionError(GarchxError):
    """The fault lies in a keyword."""


class VerdictWarning(UserWarning):
    """A result should not be relied on until the note is dealt with."""


class Note(NamedTuple):
    """A remark on a result.

    Attributes
    ----------
    code : str
        A fixed name for programs, such as ``"leverage"``.
    text : str
        The remark, whose wording may change.
    undermines : bool
        Whether it was also raised as a `VerdictWarning`.
    """

    code: str
    text: str
    undermines: bool


def warn(notes: Iterable[Note]) -> None:
    """Raises the undermining notes as warnings, at the first line outside this package."""
    for note in notes:
        if note.undermines:
            frame, level = sys._getframe(), 1
            while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
                frame, level = frame.f_back, level + 1
            warnings.warn(f"{note.text} [{note.code}]", VerdictWarning, stacklevel=level)


_PACKAGE = os.path.dirname(__file__) + os.sep
