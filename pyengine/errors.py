"""How a model says what is wrong with it: every fault at once, each tied to the term that causes it."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from pyengine.limits import LARGEST_AMOUNT


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong, and its remedy.

    `term` is the underwriter's word for the field, which is also its column or setting in a workbook. `subject` is the
    part at fault (a cover, a group, a row number) when that is not the model being built.
    """

    term: str
    message: str
    subject: object = None


class ModelError(ValueError):
    """A book, proposal or setting that cannot be used. `faults` lists everything that is wrong with it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(f"{fault.term}: {fault.message}" for fault in self.faults)


class Checks:
    """Gathers faults inside a `with` block, and raises them together at its end."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def __enter__(self) -> "Checks":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None and self.faults:
            raise ModelError(*self.faults)

    def that(self, holds: object, term: str, message: str, subject: object = None) -> bool:
        """Record a fault unless `holds`. Like every check, returns whether it passed."""
        if not holds:
            self.faults.append(Fault(term, message, subject))
        return bool(holds)

    def amount(self, term: str, value: float | None, *, unlimited: bool = False) -> bool:
        """An amount of zero or more. None passes here and below: it stands for a term that was left out."""
        if value is None or (unlimited and value == math.inf):
            return True
        remedy = "Type an amount of 0 or more" + (", or Unlimited." if unlimited else ".")
        return self.that(_is_number(value) and value >= 0, term, remedy) and self._sane(term, value)

    def positive(self, term: str, value: float | None) -> bool:
        if value is None:
            return True
        return self.that(_is_number(value) and value > 0, term, "Type a number above 0.") and self._sane(term, value)

    def share(self, term: str, value: float | None, low: float = 0.0, high: float = 1.0) -> bool:
        if value is None or (_is_number(value) and low <= value <= high):
            return True
        if not _is_number(value):
            return self.that(False, term, "Give a fraction, such as 0.25 for 25%.")
        hint = f" For {value:g} per cent, type {value:g}%." if value > high and low <= value / 100 <= high else ""
        return self.that(False, term, f"Type a percentage from {100 * low:,g}% to {100 * high:,g}%.{hint}")

    def whole(self, term: str, value: float | None, low: int, high: int) -> bool:
        holds = value is None or (_is_number(value) and low <= value <= high and value == int(value))
        return self.that(holds, term, f"Type a whole number from {low:,} to {high:,}.")

    def distinct(self, term: str, names: Iterable[str]) -> bool:
        repeated = [name for name, times in Counter(names).items() if times > 1]
        return self.that(not repeated, term, f"Give each a name of its own. Repeated: {', '.join(repeated)}.")

    def filled(self, model: Any) -> bool:
        """Of a model's fields, only those that are None by default may be None."""
        empty = [each.name for each in fields(model) if each.default is not None and getattr(model, each.name) is None]
        self.faults += [Fault(name.replace("_", " ").capitalize(), "Give a value, not None.") for name in empty]
        return not empty

    def _sane(self, term: str, value: float) -> bool:
        return self.that(value <= LARGEST_AMOUNT, term, f"Type a number of at most {LARGEST_AMOUNT:,.0f}.")


def check_list(term: str, items: object, kind: type) -> None:
    """Raise at once, since no other check can look at a list of the wrong things."""
    if not isinstance(items, Sequence) or not all(isinstance(item, kind) for item in items):
        raise ModelError(Fault(term, f"Give a list of {kind.__name__} objects."))


def _is_number(value: object) -> bool:
    return isinstance(value, float | int | Real)
