"""The simple QGIS expressions that legends and labels usually have → MapLibre expressions."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...model.description import Field

_WORD = re.compile(r"""\s*("(?:[^"]|"")*"|'(?:[^'\\]|''|\\.)*'|\d*\.?\d+(?:[eE][-+]?\d+)?|[$@]?\w+|\|\||\S)""")
_OPERATORS = ("+", "-"), ("*", "/"), ("||",)  # from the weakest to the strongest
_TEXT_FUNCTIONS = {"upper": "upcase", "lower": "downcase", "to_string": "to-string"}


class Value(NamedTuple):
    expression: Any
    kind: str  # "number", "text" or "boolean"
    null_if: tuple[Any, ...] = ()  # In QGIS, NULL spreads through an expression. In MapLibre it is an error.

    @property
    def is_null(self) -> Any:
        return self.null_if[0] if len(self.null_if) == 1 else ["any", *self.null_if]

    def unless_null(self, outcome: Any, otherwise: Any) -> Any:
        """`outcome` is made from this value, and gives `otherwise` by itself for a plain field that is NULL."""
        is_safe = not self.null_if or self.expression[0] == "get"
        return outcome if is_safe else ["case", self.is_null, otherwise, outcome]

    def text(self) -> Any:
        return self.unless_null(["to-string", self.expression], "")


def translated(text: str, fields: Sequence[Field]) -> Value | None:
    """Of a field's name or an expression, as a legend may have either. None if it is not one of the simple ones."""
    if value := _field(text, fields):
        return value
    reader = _Reader(_WORD.findall(text), fields)
    try:
        value = reader.operation()
    except (IndexError, ValueError, RecursionError):
        return None
    return None if reader.words else value


def _field(name: str, fields: Sequence[Field]) -> Value | None:
    for field in fields:
        if field.name.lower() == name.lower():
            kind = {"integer": "number", "real": "number", "boolean": "boolean"}.get(field.kind, "text")
            return Value(["get", field.name], kind, (["!", ["has", field.name]],))
    return Value(["id"], "number") if name.lower() in ("face_id", "$id", "@id") else None


class _Reader:
    def __init__(self, words: list[str], fields: Sequence[Field]) -> None:
        self.words, self._fields = words[::-1], fields

    def operation(self, strength: int = 0) -> Value:
        if strength == len(_OPERATORS):
            return self._operand()
        left = self.operation(strength + 1)
        while self.words and self.words[-1] in _OPERATORS[strength]:
            operator, right = self.words.pop(), self.operation(strength + 1)
            null_if = (*left.null_if, *right.null_if, *[["==", _numeric(right), 0]] * (operator == "/"))
            if operator == "||" or (operator, left.kind, right.kind) == ("+", "text", "text"):
                left = Value(["concat", left.expression, right.expression], "text", null_if)
            else:
                left = Value([operator, _numeric(left), _numeric(right)], "number", null_if)
        return left

    def _operand(self) -> Value:
        word = self.words.pop()
        if word == "(":
            (value,) = self._arguments()
            return value
        if word == "-":
            value = self._operand()
            return Value(["-", _numeric(value)], "number", value.null_if)
        if word[0] == "'" and len(word) > 1:
            return Value(re.sub(r"''|\\.", lambda pair: "\n" if pair[0] == "\\n" else pair[0][1], word[1:-1]), "text")
        if self.words[-1:] == ["("]:
            self.words.pop()
            return _call(word.lower(), self._arguments())
        name = word[1:-1].replace('""', '"') if word[0] == '"' else word
        return (not word[0].isdigit() and _field(name, self._fields)) or Value(_finite(float(word)), "number")

    def _arguments(self) -> list[Value]:
        values = [self.operation()]
        while (word := self.words.pop()) == ",":
            values.append(self.operation())
        if word != ")":
            raise ValueError(word)
        return values


def _call(name: str, arguments: list[Value]) -> Value:
    first, expressions = arguments[0], [argument.expression for argument in arguments]
    if name == "concat":
        return Value(["concat", *(argument.text() for argument in arguments)], "text")
    if name == "coalesce" and all(argument.kind == first.kind for argument in arguments):
        choices = [part for one in arguments[:-1] for part in (["!", one.is_null], one.expression)]
        null_if = ["all", *(argument.is_null for argument in arguments)]
        return Value(["case", *choices, expressions[-1]], first.kind, (null_if,)) if choices else first
    if name in _TEXT_FUNCTIONS:
        return Value([_TEXT_FUNCTIONS[name], ["to-string", first.expression]], "text", first.null_if)
    if name == "round" and isinstance(digits := [*expressions, 0.0][1], float) and abs(digits) < 20:
        return Value(["/", ["round", ["*", _numeric(first), 10**digits]], 10**digits], "number", first.null_if)
    raise ValueError(name)


def _numeric(value: Value) -> Any:
    return value.expression if value.kind == "number" else ["to-number", value.expression]


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError(number)
    return number
