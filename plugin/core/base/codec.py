"""Lossless compression of a matrix of 64-bit integers whose neighbours in a row are alike.

Each row becomes differences, zigzagged so that small ones have high bytes of zero. The bytes are
regrouped into planes, planes of zeros are left out, and zlib does the rest.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from .arrays import Array, indexes

_MOST_VALUES = 50_000_000
_WORTH_DEFLATING, _FAR_FROM_WORTH_IT = 0.45, 0.55  # the deflated size, as a share
_UNTRIED = 11
_PLANE_STARTS = np.array([256**plane for plane in range(8)], np.uint64)


def encode(matrix: Array, *, is_tight: bool = False) -> bytes:
    return _encoded(matrix, np.array([0, matrix.shape[1]]), _packed_apart if is_tight else _PackerForReading())[0]


def encode_each(matrix: Array, offsets: Array, *, is_tight: bool = False) -> list[bytes]:
    """Many matrices that lie side by side, between ragged offsets. None may be empty.

    Tight ones are a tenth larger than those of `encode`, and take under half the time.
    """
    return _encoded(matrix, offsets, _packed_together if is_tight else _PackerForReading())


def _encoded(matrix: Array, offsets: Array, pack: Callable[[bytes, Array], bytes]) -> list[bytes]:
    width, starts = len(matrix), offsets[:-1]
    if not matrix.size:
        return [bytes(4 + width) + pack(b"", np.zeros((0, 0), np.uint8))]
    matrix = np.asarray(matrix, "<i8")
    zigzag = np.empty(matrix.shape, "<i8")
    np.subtract(matrix[:, 1:], matrix[:, :-1], out=zigzag[:, 1:])
    zigzag[:, starts] = 0
    sign = zigzag >> 63
    zigzag <<= 1
    zigzag ^= sign
    bits = np.bitwise_or.reduceat(zigzag.view("<u8"), starts, axis=1).T
    is_used = bits[:, :, None] >= _PLANE_STARTS  # (matrices, width, 8)
    is_ever_used = is_used.any(axis=0)
    planes = zigzag.view(np.uint8).reshape(width, -1, 8).transpose(0, 2, 1)[is_ever_used]
    plane_counts, firsts, cuts = is_used.sum(axis=2, dtype=np.uint8), matrix[:, starts].T, offsets.tolist()
    return [
        struct.pack("<I", end - start) + counts.tobytes() + pack(first.tobytes(), planes[used, start + 1 : end])
        for start, end, counts, first, used in zip(cuts, cuts[1:], plane_counts, firsts, is_used[:, is_ever_used])
    ]


class _PackerForReading:
    """Inflating is most of the time that a block takes to read, so it must save much to be worth it.

    Matrices in a row are alike, so after one that is far from worth it the next few are not tried.
    """

    def __init__(self) -> None:
        self._untried = 0

    def __call__(self, first: bytes, planes: Array) -> bytes:
        raw = first + planes.tobytes()
        if self._untried:
            self._untried -= 1
        elif len(deflated := zlib.compress(raw, 1)) < _WORTH_DEFLATING * len(raw):
            return deflated
        elif len(deflated) > _FAR_FROM_WORTH_IT * len(raw):
            self._untried = _UNTRIED
        return zlib.compress(raw, 0)


def _packed_together(first: bytes, planes: Array) -> bytes:
    packer = zlib.compressobj(6, strategy=zlib.Z_RLE)
    return packer.compress(first + planes.tobytes()) + packer.flush()


def _packed_apart(first: bytes, planes: Array) -> bytes:
    """One zlib stream in which each plane has a Huffman code of its own."""
    packer = zlib.compressobj(6, strategy=zlib.Z_RLE)
    blocks = [packer.compress(part) + packer.flush(zlib.Z_BLOCK) for part in (first, *map(np.ndarray.tobytes, planes))]
    return b"".join(blocks) + packer.flush()


def decode(data: bytes, width: int) -> Array:
    """Raises ValueError if `data` is not an encoded matrix with `width` rows."""
    try:
        count, *plane_counts = struct.unpack_from(f"<I{width}B", data)
        if count * width > _MOST_VALUES:
            raise ValueError("the matrix is too large")
        unpacker = zlib.decompressobj()
        raw = unpacker.decompress(memoryview(data)[4 + width :], 8 * width * count + 1)
    except (struct.error, zlib.error) as error:
        raise ValueError(str(error)) from error
    if not unpacker.eof:
        raise ValueError("the matrix is cut short")
    matrix = np.zeros((width, count), "<i8")
    if count:
        planes = np.ndarray((width, 8, count - 1), np.uint8, matrix, 8, (8 * count, 1, 8))
        planes[_used_planes(*plane_counts)] = np.frombuffer(raw, np.uint8, -1, 8 * width).reshape(
            sum(plane_counts), count - 1
        )
        sign, zigzag = matrix & 1, matrix.view("<u8")
        zigzag >>= np.uint64(1)
        matrix ^= np.negative(sign, out=sign)
        matrix[:, 0] = np.frombuffer(raw, "<i8", width)
        np.add.accumulate(matrix, axis=1, out=matrix)
    return matrix


@lru_cache(512)
def _used_planes(*plane_counts: int) -> tuple[Array, ...]:
    """The row and the byte of each. A view decodes dozens of small blocks, and most have the same."""
    return np.nonzero(indexes(8) < np.array(plane_counts)[:, None])
