"""The four numbers of a programme, and the covers that they stand for."""

import math
from dataclasses import dataclass

from pyengine.losses.book import Book
from pyengine.treaties.covers import Cover, Excess, QuotaShare, StopLoss, Surplus


@dataclass(frozen=True)
class Programme:
    """Four unlimited covers, in the order in which they apply. Each default stands for a cover that is not bought."""

    line: float = math.inf
    retained_share: float = 1.0
    priority: float = math.inf
    stop_loss: float = math.inf

    def covers(self, book: Book) -> list[Cover]:
        """The covers bought, without prices. The surplus takes the groups that have sums insured."""
        insured = [group.name for group in book.groups if group.has_sums_insured]
        covers: list[Cover] = []
        if self.line < math.inf:
            covers.append(Surplus(self.line, groups=insured if len(insured) < len(book.groups) else ()))
        if self.retained_share < 1:
            covers.append(QuotaShare(covered=round(1 - self.retained_share, 12)))
        if self.priority < math.inf:
            covers.append(Excess(self.priority))
        if self.stop_loss < math.inf:
            covers.append(StopLoss(self.stop_loss))
        return covers

    def rounded(self) -> "Programme":
        """In figures short enough to ask for. Amounts round down, so that the programme stays as safe."""
        share = round(self.retained_share, 5)
        if share == 0:
            return Programme(_rounded_down(self.line), 0.0)
        return Programme(_rounded_down(self.line), share, _rounded_down(self.priority), _rounded_down(self.stop_loss))


def _rounded_down(amount: float, digits: int = 5) -> float:
    if not 0 < amount < math.inf:
        return amount
    exponent = math.floor(math.log10(amount)) + 1 - digits
    return float(f"{math.floor(amount / 10.0**exponent + 1e-9)}e{exponent}")
