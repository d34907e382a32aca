"""The sheets: declaring, reading and checking the inputs, and laying out the results. Only `__all__` is public."""

from workbook_templates.loading import load
from workbook_templates.problems import Refusal

__all__ = ["Refusal", "load"]
