"""Data frames from R's .rda files, in the default XDR serialisation (versions 2 and 3).

The rdata package reads all of R's types, but takes over a minute on a table of 840,000 rows.
This reader takes only what a data frame needs, and refuses the rest.
"""

import bz2
import io
import lzma
import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.text import MEGABYTE, read_bytes

SIZE_LIMIT = 500 * MEGABYTE  # before and after unpacking

_SYMBOL, _PAIRS, _TEXT, _LOGICAL, _INTEGER, _REAL, _STRINGS, _LIST = 1, 2, 9, 10, 13, 14, 16, 19
_POINTER, _COMPACT, _NULL, _REFERENCE = 22, 238, 254, 255
_HAS_ATTRIBUTES, _HAS_TAG, _LATIN1 = 1 << 9, 1 << 10, 1 << 14
_MISSING_INTEGER = -(2**31)
_TWO_INTEGERS = struct.Struct(">ii")
_PARSING_ERRORS = (ValueError, LookupError, TypeError, AttributeError, RecursionError, struct.error)
_COMPRESSIONS: dict[bytes, Any] = {  # besides gzip
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"\x28\xb5\x2f\xfd": lambda stream: pa.CompressedInputStream(stream, "zstd"),
}


@dataclass(frozen=True)
class _Vector:
    values: Any
    attributes: dict[str, Any] = field(default_factory=dict)


class _Parser:
    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0
        self.symbols: list[str] = []

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.position:
            raise EOFError("the data end early")
        self.position += size
        return self.data[self.position - size : self.position]

    def integer(self) -> int:
        return int.from_bytes(self.take(4), "big", signed=True)

    def workspace(self) -> dict[str, Any]:
        if self.take(7) not in (b"RDX2\nX\n", b"RDX3\nX\n"):
            raise ValueError("it is not a binary file from R's save()")
        version = self.integer()
        self.take(8)
        if version == 3:
            self.take(self.integer())
        return dict(self.item() or {})

    def item(self) -> Any:
        flags = self.integer()
        kind = flags & 0xFF
        if kind == _NULL:
            return None
        if kind == _REFERENCE:
            return self.symbols[((flags >> 8) or self.integer()) - 1]
        if kind == _SYMBOL:
            self.symbols.append(self.strings(1)[0] or "")
            return self.symbols[-1]
        if kind == _PAIRS:
            if flags & _HAS_ATTRIBUTES:
                self.item()
            tag = self.item() if flags & _HAS_TAG else None
            value, rest = self.item(), self.item() or []
            # A pair may end in a vector, as the state of a compact one does.
            return [(tag, value), *(rest if isinstance(rest, list) else [(None, rest)])]
        if kind == _POINTER:  # a data.table points to itself, which means nothing once saved
            self.symbols.append("")
            for _ in range(3 if flags & _HAS_ATTRIBUTES else 2):
                self.item()
            return None
        if kind == _COMPACT:
            return self.compact()
        values = self.values(kind, self.integer())
        return _Vector(values, dict(self.item()) if flags & _HAS_ATTRIBUTES else {})

    def values(self, kind: int, length: int) -> Any:
        if kind == _REAL:
            return np.frombuffer(self.take(8 * length), ">f8").astype(float)
        if kind in (_INTEGER, _LOGICAL):
            integers = np.frombuffer(self.take(4 * length), ">i4")
            return np.where(integers == _MISSING_INTEGER, np.nan, integers)
        if kind == _STRINGS:
            return self.strings(length)
        if kind == _LIST:
            return [self.item() for _ in range(length)]
        raise ValueError(f"it holds an R object of type {kind}, which no data frame needs")

    def compact(self) -> _Vector:
        """Read a vector that R stored as a wrapper, as a sequence's ends, or as text to be made."""
        form, state, attributes = self.item()[0][1], self.item(), dict(self.item() or {})
        if form.startswith("wrap_"):
            return _Vector(state[0][1].values, attributes)
        if form == "deferred_string":
            numbers = state[0][1].values
            return _Vector([None if np.isnan(x) else f"{x:.15g}" for x in numbers], attributes)
        if form.startswith("compact_") and 8 * state.values[0] <= SIZE_LIMIT:
            length, first, step = state.values
            return _Vector(first + step * np.arange(length), attributes)
        raise ValueError(f"it holds a vector in R's {form} form")

    def strings(self, length: int) -> list[str | None]:
        data, view, position = self.data, memoryview(self.data), self.position
        seen: dict[bytes, tuple[int, int]] = {}  # an earlier position and index of each record
        texts: list[str | None] = []
        while len(texts) < length:
            flags, size = _TWO_INTEGERS.unpack_from(data, position)
            record = data[position : position + 8 + max(size, 0)]
            start, index = seen.get(record, (position, len(texts)))
            # Labels come in runs and cycles. All since the same record is copied if it comes again.
            fits = 0 < len(texts) - index <= length - len(texts)
            if fits and data.startswith(view[start:position], position):
                texts += texts[index:]
                position += position - start
                continue
            if flags & 0xFF != _TEXT or len(record) < 8 + size:
                raise ValueError("a text cell is damaged")
            seen[record] = position, len(texts)
            encoding = "latin-1" if flags & _LATIN1 else "utf-8"
            texts.append(None if size < 0 else record[8:].decode(encoding, "replace"))
            position += len(record)
        self.position = position
        return texts


def _unpack(data: bytes) -> bytes:
    for start, opener in _COMPRESSIONS.items():
        if data.startswith(start):
            with opener(io.BytesIO(data)) as stream:
                data = stream.read(SIZE_LIMIT + 1)
            break
    if len(data) > SIZE_LIMIT:
        raise ValueError(f"it unpacks to over the limit of {SIZE_LIMIT // MEGABYTE} MB")
    return data


def _column(vector: _Vector) -> Any:
    if "levels" in vector.attributes:
        codes = np.nan_to_num(vector.values).astype(int) - 1
        return pd.Categorical.from_codes(codes, vector.attributes["levels"].values)
    if isinstance(vector.values, list):
        return pd.Categorical(np.array(vector.values, dtype=object))
    return vector.values


def read_data_frame(path: Path, name: str) -> pd.DataFrame:
    """Read the data frame saved as `name`, or else the file's only one.

    Text and factors become categoricals, and numbers floats.
    """
    data = read_bytes(path, SIZE_LIMIT)
    try:
        saved = _Parser(_unpack(data)).workspace().items()
        frames = {k: x for k, x in saved if isinstance(x, _Vector) and "row.names" in x.attributes}
        if name not in frames and len(frames) != 1:
            others = f", only {some(frames)}" if frames else ""
            raise ValueError(f"it holds no data frame named {name!r}{others}")
        frame = frames[name if name in frames else min(frames)]
        names = frame.attributes["names"].values
        return pd.DataFrame(dict(zip(names, map(_column, frame.values), strict=True)))
    except (*_PARSING_ERRORS, EOFError, OSError, lzma.LZMAError) as error:
        raise EdupopError(
            f"{path} cannot be read as R data: {error}. If it is cut short, fetch it again."
        ) from None
