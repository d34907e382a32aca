"""The sheet of a replay."""

from pyengine.limits import MOST_PROPOSALS, MOST_REPLAY_YEARS
from workbook_templates.layout.charts import Axis, Chart, Form, slots
from workbook_templates.layout.palette import SERIES
from workbook_templates.layout.parts import Block, Charts, Mark, Sheet, Text, Tone
from workbook_templates.schema import Column, Kind
from workbook_templates.study import RECORD, WARNINGS

_CHOICES = MOST_PROPOSALS + 1
_YEAR, _GROSS = Column("Year"), Column("Gross claims", Kind.MONEY, "The claims listed in Experience for the year.")
_AMOUNTS = (
    Column("Premium", Kind.MONEY, "At today's rates and membership, after any refund."),
    Column("Reinsurer's payout", Kind.MONEY),
    Column("Insurer's share", Kind.MONEY),
    Column("Savings", Kind.MONEY, "Payout less premium."),
)

FINDING = Text(Tone.HEADLINE)
CAVEAT = Text(lines=2)
TOTALS = Block(
    (Column("Proposal"), *_AMOUNTS, Column("Years with savings", Kind.WHOLE), Column("Best year", Kind.MONEY)),
    _CHOICES,
    heading="All years together",
    marks={"Savings": Mark.HIGHEST},
)
CHART = Chart(
    "Savings in each past year",
    Form.COLUMNS,
    Axis("Year"),
    Axis("Savings", Kind.MONEY),
    slots(colours=SERIES[1:]),
    MOST_REPLAY_YEARS,
)
SAVINGS = Block(
    (_YEAR, _GROSS, _AMOUNTS[-1]),
    MOST_REPLAY_YEARS,
    repeats=_CHOICES,
    marks={"Savings": Mark.EXTREMES_ACROSS},
    heading="Savings by year",
    note="In each year, the highest savings are green and the lowest red.",
    new_page=True,
)
DETAIL = Block((Column("Proposal"), _YEAR, _GROSS, *_AMOUNTS), MOST_REPLAY_YEARS * MOST_PROPOSALS)

_QUESTION = "What would each proposal have paid on our past claims?"
SHEETS = (
    Sheet(
        "Replay",
        _QUESTION,
        (FINDING, CAVEAT, TOTALS, WARNINGS, Charts((CHART,)), SAVINGS, RECORD),
        widths=(30, *[16] * 8),
        buttons=("Replay", "Edit inputs"),
    ),
    Sheet(
        "Replay by year",
        "Each proposal in each past year",
        (DETAIL,),
        widths=(30, *[16] * 6),
        buttons=("Replay",),
        printed=False,
        frozen=True,
    ),
)
