"""The ribbon's XML, and the buttons that it declares."""

from pathlib import Path
from xml.etree import ElementTree

RIBBON_XML = Path(__file__).with_name("ribbon.xml")


def button_tips() -> dict[str, str]:
    """What each button does, by its name, in the ribbon's order."""
    buttons = ElementTree.parse(RIBBON_XML).iterfind(".//{*}button")
    return {button.attrib["tag"]: button.attrib["supertip"] for button in buttons}
