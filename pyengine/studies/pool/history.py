"""Past liabilities and indemnities by year, region and product, and the yearly series that they add up to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from pyengine.errors import Checks
from pyengine.limits import LARGEST_AMOUNT
from pyengine.losses.claims import sum_by
from pyengine.studies.pool.limits import MOST_HISTORY_YEARS, MOST_PRODUCTS, MOST_REGIONS
from pyengine.types import Flags, Floats, Integers

if TYPE_CHECKING:
    import pandas as pd

Name = TypeVar("Name", int, str)


class Record(NamedTuple):
    year: int
    region: str
    product: str
    liability: float
    indemnity: float


@dataclass(frozen=True, init=False)
class History:
    """Rows of (year, region, product, liability, indemnity). Rows that repeat the first three are added up.

    A fault's subject is the index of its row.
    """

    records: tuple[Record, ...]

    def __init__(self, rows: Iterable[tuple[int, str, str, float, float]]) -> None:
        object.__setattr__(self, "records", tuple(Record(*row) for row in rows))
        with Checks() as check:
            for index, record in enumerate(self.records):
                _check_record(check, record, index)
            check.that(self.records, "History", "Type or import a row for each year, region and product.")

    @classmethod
    def from_frame(cls, frame: "pd.DataFrame") -> "History":
        """From the columns Year, Region, Product, Liability and Indemnity, in any order and letter case."""
        headings = {str(heading).strip().casefold(): heading for heading in frame.columns}
        with Checks() as check:
            for name in Record._fields:
                check.that(name in headings, name.title(), "The frame needs a column of this name.")
        return cls(zip(*(frame[headings[name]].tolist() for name in Record._fields), strict=True))

    @property
    def regions(self) -> list[str]:
        return sorted({record.region for record in self.records})

    def only(self, regions: Sequence[str] | None) -> Sequence[Record]:
        """The rows of the chosen regions, or all of them."""
        if regions is None:
            return self.records
        known, chosen = self.regions, set(regions)
        with Checks() as check:
            check.that(chosen and not isinstance(regions, str), "Regions", "Give a list of one region or more.")
            for name in sorted(chosen.difference(known)) if not check.faults else ():
                check.that(False, "Regions", f'The history has no "{name}". Choose from: {", ".join(known)}.')
        return [record for record in self.records if record.region in chosen]


def _check_record(check: Checks, record: Record, index: int) -> None:
    year, region, product, liability, indemnity = record
    is_year = isinstance(year, int | Real) and 0 <= year <= 9_999 and year == int(year)
    check.that(is_year, "Year", "Type a year, such as 2019.", index)
    for term, name in (("Region", region), ("Product", product)):
        check.that(isinstance(name, str) and name.strip(), term, "Type a name.", index)
    for term, amount in (("Liability", liability), ("Indemnity", indemnity)):
        if not (isinstance(amount, float | Real) and 0 <= amount <= LARGEST_AMOUNT):
            check.that(False, term, f"Type an amount from 0 to {LARGEST_AMOUNT:,.0f}.", index)


@dataclass(frozen=True, eq=False)
class Totals:
    """Liability and indemnity, with a row for each region or product and a column for each year."""

    liability: Floats
    indemnity: Floats

    @property
    def lcrs(self) -> Floats:
        """Indemnity / liability, and NaN in a year without liability."""
        return np.divide(self.indemnity, self.liability, out=np.full_like(self.liability, np.nan), where=self.written)

    @property
    def written(self) -> Flags:
        return self.liability > 0


@dataclass(frozen=True, eq=False)
class Ledger:
    """A history in arrays. Its years, regions and products are those that have some liability, in rising order."""

    years: Integers
    regions: tuple[str, ...]
    products: tuple[str, ...]
    year_of: Integers
    region_of: Integers
    product_of: Integers
    liability: Floats
    indemnity: Floats

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Ledger":
        written = [record for record in records if record.liability > 0]
        years = _numbered(int(record.year) for record in written)
        regions = _numbered(record.region for record in written)
        products = _numbered(record.product for record in written)
        with Checks() as check:
            _check_size(check, list(years), len(regions), len(products))
        kept = [row for row in records if row.year in years and row.region in regions and row.product in products]
        return cls(
            years=np.array(list(years)),
            regions=tuple(regions),
            products=tuple(products),
            year_of=np.array([years[row.year] for row in kept]),
            region_of=np.array([regions[row.region] for row in kept]),
            product_of=np.array([products[row.product] for row in kept]),
            liability=np.array([row.liability for row in kept], dtype=np.float64),
            indemnity=np.array([row.indemnity for row in kept], dtype=np.float64),
        )

    def by_product(self) -> Totals:
        return self._totals(self.product_of, len(self.products), np.ones(len(self.products), dtype=bool))

    def by_region(self, products: Flags | None = None) -> Totals:
        """Of the flagged products, or of all."""
        chosen = np.ones(len(self.products), dtype=bool) if products is None else products
        return self._totals(self.region_of, len(self.regions), chosen)

    def _totals(self, line_of: Integers, lines: int, products: Flags) -> Totals:
        rows, years = products[self.product_of], len(self.years)
        cells = (line_of * years + self.year_of)[rows]
        liability, indemnity = (sum_by(cells, each[rows], lines * years) for each in (self.liability, self.indemnity))
        return Totals(liability.reshape(lines, years), indemnity.reshape(lines, years))


def _numbered(names: Iterable[Name]) -> dict[Name, int]:
    return {name: number for number, name in enumerate(sorted(set(names)))}


def _check_size(check: Checks, years: Sequence[int], regions: int, products: int) -> None:
    if check.that(len(years) >= 2, "History", "A pool needs liability in 2 years or more. Add further years."):
        span = f"The history runs from {years[0]} to {years[-1]}."
        remedy = f"Mend any mistyped year: it may span {MOST_HISTORY_YEARS} years."
        check.that(years[-1] - years[0] < MOST_HISTORY_YEARS, "History", f"{span} {remedy}")
    remedy = f"The history has {regions:,} regions. Choose at most {MOST_REGIONS}, or merge some."
    check.that(regions <= MOST_REGIONS, "Regions", remedy)
    remedy = f"The history has {products:,} products. Merge the smallest, to leave at most {MOST_PRODUCTS:,}."
    check.that(products <= MOST_PRODUCTS, "History", remedy)
