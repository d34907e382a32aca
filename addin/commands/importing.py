"""`cedent import`, and the flags that it shares with any command that reads a file of claims."""

import argparse
from pathlib import Path

from addin.commands.output import Commands, show, tell
from workbook_templates.summary import paragraph

_READING = {
    "sheet": ("NAME", "the sheet to read"),
    "header_row": ("N", "the row of the headings, or 0 if there are none"),
    "column": ("NAME", "the column of amounts, by heading or letter"),
    "weight": ("NAME", "the column of weights, counts or shares, or none"),
    "member_id": ("NAME", "the column by which lines are summed to member-years, or none"),
    "date": ("NAME", "the column of dates or years, or none"),
    "group": ("NAME", "the column that splits the file into groups, or none"),
    "sum_insured": ("NAME", "the column of sums insured, or none"),
    "decimal": ("MARK", "point or comma"),
    "date_order": ("ORDER", '"day first" or "month first"'),
    "year_start": ("MONTH", "the first month of the contract year, from 1 to 12"),
    "years": ("FROM-TO", "keep only these years"),
    "scale": ("X", "multiply the amounts, such as by 1k or 1M"),
    "top_average": ("X", "the average claim in an open top band that gives none"),
    "other_average": ("X", "the average claim of the members who are not listed"),
}
_SHAPING = {
    "name": ("NAME", "the claim table's name (default: the file's)"),
    "member_years": ("N", "the member-years behind the listing, those listed included"),
    "condense": ("ROWS", "condense the table to about this many rows, or none"),
    "keep_above": ("X", "when condensing, keep every claim of this size or more"),
}
_HISTORY = {
    "kind": ("KIND", "claims or history, if the headings do not tell"),
    "region": ("NAME", "the column of regions"),
    "product": ("NAME", "the column of products, or none"),
    "liability": ("NAME", "the column of liabilities; --column names the indemnities"),
}


def register(commands: Commands) -> None:
    about = "Make a claim table, or a pool's history, from your own file"
    parser = commands.add_parser("import", help=about, description=f"{about}. It asks for a flag if it needs one.")
    parser.add_argument("file", type=Path, metavar="FILE", help="a .csv, .txt, .xlsx, .xlsm, .xls, .xlsb or .ods file")
    parser.add_argument("--out", type=Path, metavar="FILE", help="a new workbook (.xlsx) or table (.csv) to write")
    parser.add_argument("--json", action="store_true", help="print one JSON object, not a summary")
    add_reading_options(parser)
    _add(parser, "making the claim table", _SHAPING)
    _add(parser, "a pool's history", _HISTORY)
    parser.set_defaults(handler=_import)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    _add(parser, "reading the file", _READING)


def answers_of(options: argparse.Namespace) -> dict[str, str]:
    given = {name: getattr(options, name, None) for name in (*_READING, *_SHAPING, *_HISTORY)}
    return {name: value for name, value in given.items() if value is not None}


def _add(parser: argparse.ArgumentParser, title: str, flags: dict[str, tuple[str, str]]) -> None:
    group = parser.add_argument_group(title)
    for name, (metavar, purpose) in flags.items():
        group.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=purpose)


def _import(options: argparse.Namespace) -> int:
    from workbook_templates.importing.importer import import_file
    from workbook_templates.importing.output import check_output, save_import

    if options.out:
        check_output(options.out, options.file)
    imported = import_file(options.file, answers_of(options))
    closing = "Nothing was saved. Add --out with the name of a new .xlsx or .csv file."
    if options.out:
        closing = save_import(options.out, imported)
    show(imported.json, "\n".join(map(paragraph, imported.report)), imported.warnings, as_json=options.json)
    if options.out or not options.json:
        tell(f"\n{closing}")
    return 0
