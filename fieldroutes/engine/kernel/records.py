"""Records in one block of memory, with the same field names in compiled code and in Python."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, get_args, get_type_hints

import numpy as np

from fieldroutes.engine.metric import Array

# A field is one number in compiled code, and may be a whole column in Python, hence `Any`.
Flag = Annotated[Any, "u1"]
Index = Annotated[Any, "u2"]
Int32 = Annotated[Any, "i4"]
Int = Annotated[Any, "i8"]
Unsigned = Annotated[Any, "u8"]
Float = Annotated[Any, "f8"]


class Record:
    """A view of one record or of a run of them. A subclass's annotations are its layout.

    A field is a number, a record, or an array of either: `Annotated[Link, 100]`.
    """

    dtype: ClassVar[np.dtype[Any]]
    _nested: ClassVar[dict[str, type[Record]]]

    def __init_subclass__(cls) -> None:
        hints, layout, cls._nested = get_type_hints(cls, include_extras=True), [], {}
        for name in cls.__annotations__:
            kind, *extras = get_args(hints[name]) or [hints[name]]
            if kind is not Any:
                cls._nested[name], extras = kind, [kind.dtype, *extras]
            layout.append((name, *extras))
        cls.dtype = np.dtype(layout, align=True)

    def __init__(self, array: Array) -> None:
        self.array: Array
        object.__setattr__(self, "array", array)

    def __getitem__(self, rows: Any) -> Self:
        """In Python only a slice: other indices would give a copy, and writes to it be lost."""
        assert isinstance(rows, slice)
        return type(self)(self.array[rows])

    if not TYPE_CHECKING:  # so that mypy rejects a name that is no field

        def __getattr__(self, name: str) -> Any:
            value = self.array[name]
            if name in self._nested:
                return self._nested[name](value)
            return value if value.ndim else value.item()

        def __setattr__(self, name: str, value: Any) -> None:
            self.array[name] = value
