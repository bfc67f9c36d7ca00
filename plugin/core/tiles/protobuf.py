"""The little of Protocol Buffers that tiles need, for many numbers at once."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, offsets_of

_LIMITS = 128 ** np.array(range(1, 9), np.int64)


def varint(number: int) -> bytes:
    digits = bytearray()
    while number > 127:
        number, digit = divmod(number, 128)
        digits.append(digit + 128)
    return bytes([*digits, number])


def varint_sizes(numbers: Array) -> Array:
    return np.searchsorted(_LIMITS, numbers, "right") + 1


def varints(numbers: Array) -> bytes:
    """Of numbers from 0 to below 2⁶³."""
    offsets = offsets_of(varint_sizes(numbers))
    data, at = np.empty(offsets[-1], np.uint8), offsets[:-1]
    while len(numbers):
        goes_on = numbers > 127
        data[at] = numbers % 128 + 128 * goes_on
        numbers, at = numbers[goes_on] // 128, at[goes_on] + 1
    return data.tobytes()


def zigzag(numbers: Array) -> Array:
    """0, -1, 1, -2 → 0, 1, 2, 3"""
    return 2 * abs(numbers) - (numbers < 0)


def number_key(field: int) -> int:
    return 8 * field


def bytes_key(field: int) -> int:
    return 8 * field + 2


def delimited(field: int, data: bytes) -> bytes:
    """For fields below 16, whose key is one byte."""
    if len(data) < 128:
        return b"%c%c%b" % (8 * field + 2, len(data), data)
    return varint(bytes_key(field)) + varint(len(data)) + data
