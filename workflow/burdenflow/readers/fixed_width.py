"""Text files in which each column has its own positions."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.errors import InputError
from burdenflow.notation.codes import fold
from burdenflow.readers.encoding import detect_encoding
from burdenflow.readers.limits import LINE_BYTES, check_cells
from burdenflow.readers.source import Column, Contents, Source


def read_fixed_width(source: Source) -> Contents:
    layout = {name: [int(end) for end in span.split("-")] for name, span in source.file.layout.items()}
    contents = Contents(list(layout))
    if source.names_only:
        return contents
    chunks: dict[str, list[pa.Array]] = {name: [] for name in source.choose(contents.names)}
    numbers, lengths, count, last = [np.arange(0)], [np.arange(0)], 0, "\n"
    encoding = detect_encoding(source)
    with source.path.open(encoding=encoding) as stream:
        while block := stream.readlines(LINE_BYTES):
            skip = 0 if count else max(source.file.header_rows, default=int(_is_header(block[0], layout)))
            lines = pc.utf8_rtrim(pa.array(block, pa.string()), "\n\x1a")
            filled = np.array(pc.not_equal(pc.utf8_trim_whitespace(lines), "")) & (np.arange(len(block)) >= skip)
            lines = lines.filter(filled)
            if encoding.startswith("utf-8") and _is_aligned_in_bytes(lines):
                source.detected["positions"] = "bytes"
            for name, parts in chunks.items():
                parts.append(_cut(lines, layout[name], in_bytes="positions" in source.detected))
            numbers.append(count + 1 + np.flatnonzero(filled))
            lengths.append(np.array(pc.utf8_length(lines)))
            count, last = count + len(block), block[-1]
            check_cells(count, len(chunks))
    contents.rows = np.concatenate(numbers)
    _check_lengths(np.concatenate(lengths), layout, is_closed=last.endswith(("\n", "\x1a")))
    contents.columns = {name: Column(pa.chunked_array(parts, pa.string())) for name, parts in chunks.items()}
    return contents


def _is_aligned_in_bytes(lines: pa.Array) -> bool:
    """Some programs count an accented letter as two positions, since UTF-8 gives it two bytes."""
    return len(pc.unique(pc.binary_length(lines))) == 1 < len(pc.unique(pc.utf8_length(lines)))


def _cut(lines: pa.Array, span: list[int], in_bytes: bool) -> pa.Array:
    first, last = span
    if in_bytes:
        return pc.binary_slice(lines.cast(pa.binary()), first - 1, last).cast(pa.string())
    return pc.utf8_slice_codeunits(lines, first - 1, last)


def _is_header(line: str, layout: dict[str, list[int]]) -> bool:
    return all(fold(line[first - 1 : last]) == fold(name) for name, (first, last) in layout.items())


def _check_lengths(lengths: np.ndarray, layout: dict[str, list[int]], is_closed: bool) -> None:
    """Lines may lack their trailing spaces, so a short one is suspect only at an abrupt end."""
    for name, (first, _) in layout.items():
        if len(lengths) and first > lengths.max():
            raise InputError(f"layout.{name} starts at {first}, but the longest line has {lengths.max()} characters.")
    if len(lengths) > 1 and not is_closed and lengths[-1] < lengths[:-1].min():
        raise InputError("its last line is shorter than all the others, so it was cut short. Get the file again.")
