"""A synthetic fire book, with three quotes of different shapes. No figure here comes from real data."""

from workbook_templates.book.tables import COVERS, DISTRIBUTIONS, EXPERIENCE, GROUPS, PROPOSALS
from workbook_templates.records import NOTES, Record
from workbook_templates.samples.rows import SYNTHETIC, rows
from workbook_templates.settings import SETTINGS
from workbook_templates.template import Sample

_LAYER = ("Proposal", "Type", "Deductible", "Maximum", "Covered")
_PAST_YEARS = {
    2021: (17_200_000, [(1_400_000, 6_000_000), (2_600_000, 9_000_000)]),
    2022: (18_900_000, [(1_100_000, 2_500_000)]),
    2023: (17_800_000, [(11_500_000, 24_000_000), (3_200_000, 4_000_000), (1_700_000, 12_000_000)]),
    2024: (16_400_000, [(1_900_000, 7_500_000)]),
    2025: (19_600_000, [(4_300_000, 15_000_000), (1_250_000, 3_000_000)]),
}


def sample() -> Sample:
    return {
        SETTINGS: rows(("Setting", "Value"), ("Seed", 1)),
        GROUPS: rows(
            ("Group", "Claims per year", "Claim count variance", "Sum insured", "Damage ratio", "Premium", NOTES),
            ("Homes", 600, 900, "Home values", "Home damage", 13_000_000, SYNTHETIC),
            ("Commercial", 90, None, "Commercial values", "Commercial damage", 21_000_000, SYNTHETIC),
        ),
        DISTRIBUTIONS: rows(
            ("Name", "Family", "Mean", "CV", "Maximum", NOTES),
            ("Home values", "Lognormal", 350_000, 0.6, 2_500_000, SYNTHETIC),
            ("Home damage", "Lognormal", 0.04, 2.5, 1, SYNTHETIC),
            ("Commercial values", "Lognormal", 2_500_000, 1.8, 30_000_000, SYNTHETIC),
            ("Commercial damage", "Lognormal", 0.07, 2.5, 1, SYNTHETIC),
        ),
        PROPOSALS: rows(
            ("Proposal", NOTES),
            ("Alder Re", "A surplus treaty on the commercial risks"),
            ("Birch Re", "Two excess layers with reinstatements"),
            ("Cedar Re", "A quota share with a stop loss"),
        ),
        COVERS: [
            *rows(
                (*_LAYER, "Groups", "Commission"),
                ("Alder Re", "Surplus", 5_000_000, 25_000_000, 1.0, "Commercial", 0.22),
                ("Cedar Re", "Quota share", None, None, 0.2, None, 0.28),
            ),
            *rows(
                (*_LAYER, "Reinstatements", "Reinstatement rate", "Premium"),
                ("Birch Re", "Excess", 2_000_000, 3_000_000, 1.0, 3, 0.0, 1_900_000),
                ("Birch Re", "Excess", 5_000_000, 20_000_000, 1.0, 1, 1.0, 1_050_000),
            ),
            *rows((*_LAYER, "Premium"), ("Cedar Re", "Stop loss", 27_000_000, 10_000_000, 1.0, 300_000)),
        ],
        EXPERIENCE: _experience(),
    }


def _experience() -> list[Record]:
    """Five years of every claim would fill the sheet, so each year's small claims stand as twenty equal rows."""
    claims: list[tuple[object, ...]] = []
    for year, (small, large) in _PAST_YEARS.items():
        claims += [(year, "Commercial", amount, insured, SYNTHETIC) for amount, insured in large]
        claims += [(year, "Homes", small / 20, 1_500_000, "Small claims, taken together")] * 20
    return rows(("Year", "Group", "Amount", "Sum insured", NOTES), *claims)
