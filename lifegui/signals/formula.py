"""Arithmetic over a record's channels, such as `12.5 * [Fz left] - 3.1 * [2]`."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn

import numpy as np

from lifegui.errors import InputError, located, suggest
from lifegui.mechanics.arrays import Floats
from lifegui.signals.table import Table

LONGEST, DEEPEST = 2000, 40
_AS_IN_NUMPY = "abs sign sqrt exp log log10 sin cos tan sinh cosh tanh hypot radians degrees"
FUNCTIONS: dict[str, np.ufunc] = {name: getattr(np, name) for name in _AS_IN_NUMPY.split()}
FUNCTIONS |= {name: getattr(np, f"arc{name[1:]}") for name in ("asin", "acos", "atan", "atan2")}
FUNCTIONS |= {"ln": np.log, "min": np.minimum, "max": np.maximum, "pow": np.power}
_CONSTANTS = {"pi": math.pi, "π": math.pi}
_SUMS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract}
_PRODUCTS: dict[str, np.ufunc] = {"*": np.multiply, "/": np.divide}
_SAME = str.maketrans("−–×·⋅÷;", "--***/,")
_TOKEN = re.compile(
    r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d²³][^\W²³]*"
    r"|\[(?:[^\[\]]|\[[^\[\]]*\])*\]|\*\*|\S"
)


class Token(NamedTuple):
    text: str
    at: int


class _Step(NamedTuple):
    """A number, a channel's name or number as typed, or an operation on the latest values."""

    action: float | str | np.ufunc
    token: Token


def _refuse(token: Token, problem: str) -> NoReturn:
    place = f"character {token.at + 1}" if token.text else "its end"
    raise InputError(f"the formula, at {place}: {problem}")


class _Parser:
    def __init__(self, text: str) -> None:
        found = (Token(match[0], match.start()) for match in _TOKEN.finditer(text))
        self._ahead = [Token("", len(text)), *reversed(list(found))]
        self._depth = 0
        self.steps: list[_Step] = []
        self._sum()
        self._expect("", "an operator, such as *")

    @property
    def _next(self) -> str:
        text = self._ahead[-1].text
        return text if text.startswith("[") else text.translate(_SAME)

    def _expect(self, text: str, wanted: str) -> None:
        if self._next != text:
            advice = "Write numbers with a decimal point." if self._next == "," else ""
            _refuse(self._ahead[-1], advice or f"expected {wanted}.")
        self._ahead.pop()

    def _chain(self, operators: Mapping[str, np.ufunc], operand: Callable[[], None]) -> None:
        operand()
        while operator := operators.get(self._next):
            token = self._ahead.pop()
            operand()
            self.steps.append(_Step(operator, token))

    def _sum(self) -> None:
        self._chain(_SUMS, lambda: self._chain(_PRODUCTS, self._signed))

    def _signed(self) -> None:
        """A power binds tighter than a sign: −2^2 is −4."""
        self._depth += 1
        if self._depth > DEEPEST:
            _refuse(self._ahead[-1], f"it is nested over {DEEPEST} deep. Simplify it.")
        if (sign := self._next) in _SUMS:
            token = self._ahead.pop()
            self._signed()
            self.steps += [_Step(np.negative, token)] * (sign == "-")
        else:
            self._operand()
            self._power()
        self._depth -= 1

    def _power(self) -> None:
        if self._next not in ("^", "**", "²", "³"):
            return
        if (token := self._ahead.pop()).text in "²³":
            self.steps.append(_Step(float("²³".index(token.text) + 2), token))
        else:
            self._signed()
        self.steps.append(_Step(np.power, token))

    def _call(self, name: Token) -> None:
        if (function := FUNCTIONS.get(name.text.lower())) is None:
            _refuse(name, f"there is no function '{name.text}'. {suggest(name.text, FUNCTIONS)}")
        count = 0
        while not count or self._next == ",":
            self._ahead.pop()
            self._sum()
            count += 1
        self._expect(")", "a closing bracket")
        takes_any = function in (np.minimum, np.maximum, np.hypot)
        if count < function.nin or (count > function.nin and not takes_any):
            wanted = "one value, with a decimal point" if function.nin == 1 else "two values"
            _refuse(name, f"{name.text} takes {wanted}.")
        self.steps += [_Step(function, name)] * (count - function.nin + 1)

    def _operand(self) -> None:
        text, token = self._next, self._ahead[-1]
        if text == "[":
            _refuse(token, "the channel's name has no closing ]. Add it.")
        if not re.match(r"[(\[]|[^\W\d²³]|\.?[0-9]", text):
            _refuse(token, "expected a number, a function, or a channel such as [1].")
        self._ahead.pop()
        if text == "(":
            self._sum()
            self._expect(")", "a closing bracket")
        elif text[0] == "[":
            self.steps.append(_Step(text[1:-1].strip(), token))
        elif text[0] in ".0123456789":
            self.steps.append(_Step(float(text), token))
        elif self._next == "(":
            self._call(token)
        else:
            self.steps.append(_Step(_CONSTANTS.get(text, text), token))


def _index(table: Table, name: str, token: Token) -> int:
    with located(f"the formula, at character {token.at + 1}"):
        index = table.index_of(name)
        if name.isdecimal() and table.number_of(index) != int(name) and int(name) in table.numbers:
            raise InputError(
                f"[{name}] is one channel's number and another's name. Give that one's number, "
                f"[{table.number_of(index)}], or rename it."
            )
    return index


@dataclass(frozen=True)
class Formula:
    text: str
    steps: tuple[_Step, ...]

    @classmethod
    def parsed(cls, text: str) -> "Formula":
        if len(text) > LONGEST:
            raise InputError(
                f"the formula has {len(text):,} characters, and the limit is {LONGEST:,}. "
                "Shorten it."
            )
        return cls(text, tuple(_Parser(text).steps))

    @property
    def numbers(self) -> list[float]:
        return [step.action for step in self.steps if isinstance(step.action, float)]

    def channels(self, table: Table) -> dict[Token, int]:
        """The index of the channel at each place that names one."""
        named = ((a, token) for a, token in self.steps if isinstance(a, str))
        return {token: _index(table, name, token) for name, token in named}

    def respelt(self, table: Table, spelling: Callable[[int, str], str]) -> str:
        """With each channel as `spelling` gives it, from its index and how it was spelt."""
        text = self.text
        for (old, at), index in sorted(self.channels(table).items(), key=lambda x: -x[0].at):
            typed = old[1:-1].strip() if old.startswith("[") else old
            text = f"{text[:at]}[{spelling(index, typed)}]{text[at + len(old) :]}"
        return text

    def _results(self, channels: Mapping[Token, Any]) -> Iterator[tuple[Token, Any]]:
        stack: list[Any] = []
        for action, token in self.steps:
            if isinstance(action, np.ufunc):
                with np.errstate(all="ignore"):
                    stack[-action.nin :] = [action(*stack[-action.nin :])]
            else:
                stack.append(channels[token] if isinstance(action, str) else action)
            yield token, stack[-1]

    def values(self, table: Table) -> Floats:
        """In the channels' own units. A row that lacks one of their values is missing."""
        places = self.channels(table)
        channels = {token: table.channels[index].values for token, index in places.items()}
        for _, latest in self._results(channels):
            result = latest
        is_whole = np.ones(table.rows, bool)
        for index in {*places.values()}:
            is_whole &= np.isfinite(table.channels[index].values)
        if (fails := is_whole & ~np.isfinite(result)).any():
            row = int(fails.argmax())
            parts = self._results({token: values[row] for token, values in channels.items()})
            token = next(token for token, value in parts if not np.isfinite(value))
            _refuse(
                token,
                f"'{token.text}' gives no finite number in {table.place(row)}. Look for a division "
                "by zero, the root or logarithm of a negative number, or an overflow.",
            )
        return np.where(is_whole, result, np.nan)
