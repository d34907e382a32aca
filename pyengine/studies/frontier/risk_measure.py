"""What the frontier means by risk."""

from dataclasses import dataclass

from pyengine.risk import Outcomes

RISK_MEASURES = VAR, TVAR = "VaR", "TVaR"


@dataclass(frozen=True)
class RiskMeasure:
    name: str
    confidence: float

    def of(self, retained: Outcomes) -> float:
        return retained.var(self.confidence) if self.name == VAR else retained.tvar(self.confidence)
