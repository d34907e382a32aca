"""As much of Excel's object model as the add-in uses, refusing what Excel refuses."""

import re
import tempfile
from pathlib import Path

from openpyxl.utils import get_column_letter

from tests.support.excel.office import properties
from tests.support.excel.packages import Package
from tests.support.excel.ranges import ExcelError, Range

AUTOMATIC, MANUAL = -4105, -4135
_ERROR_FORMULAS = {"#VALUE!": '="a"+1', "#N/A": "=NA()", "#NUM!": "=10^400"}
_OOXML_ADDRESSES, _OOXML_LANGUAGE, _ALL_FUNCTIONS = 3, 5, 0x7FFFFFFF


class Worksheet:
    FilterMode = ProtectContents = False

    def __init__(self, book, uno, screen_tips=None, chart_rows=()):
        self.book, self.uno, self.screen_tips = book, uno, screen_tips or {}
        self.Name = uno.Name
        self.charts = [ChartObject(self, row) for row in chart_rows]

    Index = property(lambda self: self.book.sheets.index(self) + 1)
    Parent = property(lambda self: self.book)

    @property
    def Visible(self):
        return -1 if self.uno.IsVisible else 0

    @Visible.setter
    def Visible(self, visible):
        if bool(visible) == self.uno.IsVisible:
            return
        if self.book.ProtectStructure or (not visible and sum(bool(sheet.Visible) for sheet in self.book.sheets) == 1):
            raise ExcelError("Unable to set the Visible property of the Worksheet class")
        self.uno.IsVisible = bool(visible)

    @property
    def UsedRange(self):
        cursor = self.uno.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return Range(self, cursor.AbsoluteName.rpartition(".")[2])

    def Range(self, address):
        return Range(self, address)

    def ChartObjects(self):
        return Collection("ChartObjects", self.charts)

    def Calculate(self):
        self.book.uno.calculate()

    def rename(self, name):
        self.Name = self.uno.Name = name

    def check_unprotected(self):
        if self.ProtectContents:
            raise ExcelError("The cell or chart you're trying to change is on a protected sheet.")


class ChartObject:
    """Excel keeps a chart to its row while that is hidden. LibreOffice moves it, so the file's anchor is kept here."""

    Chart = None

    def __init__(self, sheet, row):
        self.cell = sheet.Range(f"A{row + 1}")

    Height = property(lambda self: self.cell.RowHeight)

    def draw(self, shape):
        position, size, row = shape.Position, shape.Size, self.cell.cells
        position.Y, size.Height = row.Position.Y + 50, max(row.Size.Height - 100, 1)
        shape.Position, shape.Size, shape.Visible, shape.Printable = position, size, *[bool(self.Height)] * 2
        shape.Model.setModified(True)


class Collection:
    def __init__(self, excel_type, members):
        self.excel_type, self.members = excel_type, members

    Count = property(lambda self: len(self.members))

    def __iter__(self):
        return iter(self.members)

    def Item(self, key):
        if not isinstance(key, str):
            return self.members[int(key) - 1]
        for member in self.members:
            if member.Name.casefold() == key.casefold():
                return member
        raise ExcelError("Subscript out of range")


class Workbook:
    ProtectStructure = False

    def __init__(self, application, path, name):
        self.Application, self.Name = application, name
        package = Package(path)
        with tempfile.TemporaryDirectory() as folder:
            self.uno = application.office.open(package.save_for_libreoffice(Path(folder, "book.xlsx")))
        self.uno.IsUndoEnabled = self.uno.IsAdjustHeightEnabled = False
        self.uno.calculateAll()  # As Excel does with a workbook that it did not save itself.
        self.sheets = [
            Worksheet(self, sheet, package.screen_tips(number), package.chart_rows(number))
            for number, sheet in enumerate(self.uno.Sheets, 1)
        ]
        self.selection = self.sheets[0].Range("A1")

    Worksheets = property(lambda self: Collection("Sheets", self.sheets))

    def Close(self, SaveChanges):
        assert not SaveChanges
        self.Application.books.remove(self)
        self.uno.close(True)

    def ExportAsFixedFormat(self, Filename, **_):
        # Excel draws charts and conditional formats from the cells as they are. LibreOffice has to be told to.
        self.uno.enableAutomaticCalculation(True)
        self.uno.calculateAll()
        for sheet in filter(lambda sheet: sheet.Visible, self.sheets):
            shapes = (shape for shape in sheet.uno.DrawPage if shape.ShapeType.endswith("OLE2Shape"))
            for chart, shape in zip(sheet.charts, shapes, strict=True):
                chart.draw(shape)
        try:
            self.uno.storeToURL(Path(Filename).as_uri(), properties(FilterName="calc_pdf_Export"))
        except Exception as error:
            raise ExcelError("Document not saved.") from error
        finally:
            self.uno.enableAutomaticCalculation(self.Application.calculation != MANUAL)

    def add_sheet(self, name):
        self.uno.Sheets.insertNewByName(name, len(self.sheets))
        self.sheets.append(Worksheet(self, self.uno.Sheets.getByName(name)))
        return self.sheets[-1]

    def enter_formula(self, cell, formula):
        """Enter a formula as Excel writes it. LibreOffice has no Cedent functions, so those are worked out first."""
        if "RE_" in formula:
            formula = self.Application.cell_functions(formula)
            formula = _ERROR_FORMULAS.get(formula[1:], formula)
        parser = self.uno.createInstance("com.sun.star.sheet.FormulaParser")
        mapper = self.uno.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        parser.CompileEnglish, parser.FormulaConvention = True, _OOXML_ADDRESSES
        parser.OpCodeMap = mapper.getAvailableMappings(_OOXML_LANGUAGE, _ALL_FUNCTIONS)
        cell.Tokens = parser.parseFormula(formula[1:], cell.CellAddress)


class Workbooks(Collection):
    def __init__(self, application):
        super().__init__("Workbooks", application.books)
        self.application = application

    def Add(self, template):
        return self.application.open(template, f"{Path(template).stem}{len(self.members) + 1}")


class Application:
    Version, Hwnd, Path = "16.0", 4242, "/Applications/Microsoft Excel.app"

    def __init__(self, office, user):
        self.office, self.user = office, user
        self.books, self.timers, self.statuses = [], [], []
        self.ScreenUpdating = self.EnableEvents = self.DisplayAlerts = True
        self.Cursor = self.EnableCancelKey = None
        self.decimal, self.calculation, self.helped = ".", AUTOMATIC, 0
        self.cell_functions = lambda formula: "=NO_SUCH_FUNCTION()"

    Application = property(lambda self: self)
    Workbooks = property(lambda self: Workbooks(self))
    ActiveWorkbook = property(lambda self: self.books[-1] if self.books else None)
    Selection = ActiveCell = property(lambda self: self.ActiveWorkbook.selection)
    ActiveSheet = property(lambda self: self.Selection.sheet)
    StatusBar = property(lambda self: self.statuses[-1], lambda self, text: self.statuses.append(text))

    @property
    def Calculation(self):
        if not self.books:
            raise ExcelError("Calculation needs an open workbook")
        return self.calculation

    @Calculation.setter
    def Calculation(self, mode):
        if self.Calculation != mode:
            self.calculation = mode
            for book in self.books:
                book.uno.enableAutomaticCalculation(mode != MANUAL)

    def Calculate(self):
        for book in self.books:
            book.uno.calculate()

    def International(self, index):
        return {3: self.decimal}[index]

    def Goto(self, target, scroll):
        if not target.sheet.Visible:
            raise ExcelError("A hidden sheet cannot be selected")
        target.sheet.book.selection = target

    def MacroOptions(self):
        if not self.books:
            raise ExcelError("Cannot edit a macro on a hidden workbook.")
        self.helped += 1

    def OnTime(self, when, macro):
        self.timers.append(macro)

    def GetOpenFilename(self, FileFilter=None, FilterIndex=None, Title=None):
        return self._pick(FileFilter)

    def GetSaveAsFilename(self, InitialFilename, FileFilter=None, FilterIndex=None, Title=None):
        return self._pick(FileFilter)

    def open(self, path, name=None):
        self.books.append(Workbook(self, path, name or Path(path).name))
        return self.books[-1]

    def _pick(self, kinds):
        if kinds is not None and (self.user.on_mac or not re.fullmatch(r"[^,]+,\*\.\w+(;\*\.\w+)*", kinds)):
            raise ExcelError("The file filter is not valid here")
        answer = self.user.answer()
        return answer and str(answer)


def selected(book):
    return f"{book.selection.sheet.Name}!{get_column_letter(book.selection.Column)}{book.selection.Row}"
