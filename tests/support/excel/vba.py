"""Runs the VBA of a built add-in in pyOpenVBA's interpreter, against the stand-ins for Excel and the system."""

import re
from functools import cache
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, Interpreter, VBAArray, VBAInt, VBAObject, parse_module
from pyopenvba.interpreter._ast import Assign, Name, Unsupported
from pyopenvba.interpreter._inventory import member_exists
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._runtime import UNRESOLVED, HostBridge, ModuleRuntime, Slot
from pyopenvba.interpreter._values import error

from tests.support.excel import forms, model, ranges
from tests.support.excel.backends import check_member, excel_type

_FORM_CONSTANTS = {
    "fmenterfieldbehaviorrecallselection": 1,
    "fmscrollbarsvertical": 2,
    "fmmousepointerdefault": 0,
    "fmmousepointerhourglass": 11,
}
_GLOBALS = {name.lower(): name for name in ("ActiveWorkbook", "ActiveSheet", "ActiveCell", "Selection")}
_LIBRARIES = {model.__name__: "excel", ranges.__name__: "excel", forms.__name__: "msforms"}
# What VBA adds to every form and collection of controls, and so the type library lacks.
_EXTENDERS = {"UserForm": {"show", "hide"}, "Controls": {"add", "item", "clear"}}


class Hosted(VBAObject):
    """A Python object as VBA sees it. One that stands for Excel's or a form's answers only to their real members."""

    def __init__(self, thing, calls):
        self.thing, self.calls, self.vba_type_name = thing, calls, excel_type(thing)

    def vba_get(self, name, args=(), named=None):
        if self.vba_document and self.vba_document.public(name):
            return self.vba_document.vba_get(name, args, named)
        try:
            self._check(name)
            found = getattr(self.thing, name)
            values = [plain(arg) for arg in args]
            return hosted(found(*values) if callable(found) else found.Item(*values) if args else found, self.calls)
        except (ranges.ExcelError, OSError) as failure:
            raise error(1004, str(failure)) from failure

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        try:
            self._check(name)
            setattr(self.thing, name, plain(value))
        except ranges.ExcelError as failure:
            raise error(1004, str(failure)) from failure

    def vba_iterate(self):
        return (hosted(member, self.calls) for member in self.thing)

    def _check(self, name):
        library, kind = _LIBRARIES.get(type(self.thing).__module__), self.vba_type_name
        if library == "excel":
            check_member(self.thing, name)
            self.calls.append(name)
        elif library and name.lower() not in _EXTENDERS.get(kind, ()):
            kinds = [kind, "Control"] if isinstance(self.thing, forms.Control) else [kind]
            assert any(member_exists(each, name, library) for each in kinds), f"there is no {kind}.{name}"


def hosted(value, calls):
    if value is None:
        return NOTHING
    if isinstance(value, bool | str | float):
        return value
    return VBAInt(value, "Long") if isinstance(value, int) else Hosted(value, calls)


def plain(value):
    if isinstance(value, Slot):
        return plain(value.get())
    if isinstance(value, Hosted):
        return value.thing
    return None if value is MISSING else "" if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


@cache
def _project(path, on_mac):
    with ExcelFile(path) as book:
        designs = {form.name: form for form in book.forms()}
        modules = {}
        for module in book.vba_project().modules:
            kind = "standard" if module.kind.name == "standard" else "form" if module.name in designs else "class"
            # The interpreter cannot read a comment on a directive, and leaves raising events to us.
            source = re.sub(r"(?m)^(\s*#[^'\r\n]*)'.*$", r"\1", module.source).replace(" WithEvents ", " ")
            modules[module.name] = parse_module(
                strip_directives(source, constants={"Mac": on_mac}), name=module.name, kind=kind
            )
    return modules, designs


class Host(HostBridge):
    def __init__(self, excel):
        self.excel = excel
        self.application = Hosted(excel.application, excel.vba_calls)
        self.addin = Hosted(AddIn(), [])

    def global_object(self, name):
        return {"application": self.application, "thisworkbook": self.addin}.get(name, UNRESOLVED)

    def has_global_member(self, name):
        return name == "unload" or name in _GLOBALS

    def call_global(self, name, args, named):
        return EMPTY if name == "unload" else self.application.vba_get(_GLOBALS[name])

    def constant(self, name):
        return VBAInt(_FORM_CONSTANTS[name], "Long") if name in _FORM_CONSTANTS else ExcelBridge.constant(self, name)

    def create(self, program):
        return Hosted(self.excel.system.create_object(program), [])


class AddIn:
    Name, Saved = "cedent.xlam", True


class Vba(Interpreter):
    def __init__(self, addin, excel):
        super().__init__(Host(excel))
        self.excel, self.files = excel, {}
        modules, self.designs = _project(addin, excel.on_mac)
        self.modules = {name.lower(): ModuleRuntime(parsed, self) for name, parsed in modules.items()}
        self.bind_document("ThisWorkbook", self.host.addin)
        functions = excel.system.functions() | {"freefile": lambda: 1}
        self._intrinsics = self._intrinsics | {name: _intrinsic(function) for name, function in functions.items()}

    def create(self, name):
        instance = super().create(name)
        if name in self.designs:

            def fire(event, *args):
                if instance.module.procedure(event):
                    instance.vba_get(event, [Slot(VBAInt(arg, "Integer"), "Integer") for arg in args])

            form = forms.UserForm(self.designs[name], fire, self.excel.user)
            instance.host = Hosted(form, [])
            instance.variables |= {id_.lower(): Slot(Hosted(each, []), "Object") for id_, each in form.controls.items()}
        return instance

    def show_message(self, prompt, style, title):
        assert len(prompt) <= 1024, "a message box would cut this short"
        return VBAInt(self.excel.user.read(prompt, style), "Integer")

    def _execute(self, statement, frame):
        """Carry out what the interpreter leaves out: file statements, and the passing of text to and from bytes."""
        if isinstance(statement, Unsupported):
            self._use_file(statement, frame)
        elif not (isinstance(statement, Assign) and self._assign_bytes(statement, frame)):
            super()._execute(statement, frame)

    def _assign_bytes(self, statement, frame):
        target, source = (
            frame.slot(side.name) if isinstance(side, Name) else None for side in (statement.target, statement.value)
        )
        if target and _is_bytes(target.value):
            content = self.evaluate(statement.value, frame).encode("utf-16-le", "surrogatepass")
            target.value = VBAArray([(0, len(content) - 1)], element_type="Byte", items=list(content))
        elif source and _is_bytes(source.value):
            target.set(bytes(map(int, source.value.items)).decode("utf-16-le", "surrogatepass"))
        else:
            return False
        return True

    def _use_file(self, statement, frame):
        verb, *words = statement.text.split()
        try:
            if verb == "Kill":
                Path(self.lookup(words[0], frame)).unlink()
            elif verb == "Open":
                assert words[1:3] == ["For", "Binary"]
                self.files["open"] = Path(self.lookup(words[0], frame))
            elif verb == "Put":
                self.files["open"].write_bytes(bytes(map(int, self.lookup(words[-1], frame).elements())))
            elif verb == "Get":
                target = self.lookup(words[-1], frame)
                assert isinstance(target, VBAArray)
                target.items = [VBAInt(byte, "Byte") for byte in self.files["open"].read_bytes()[: target.size]]
            else:
                assert verb == "Close"
                del self.files["open"]
        except OSError as failure:
            raise error(53, str(failure)) from failure


def _is_bytes(value):
    return isinstance(value, VBAArray) and value.element_type == "Byte"


def _intrinsic(function):
    def call(interpreter, args, named):
        try:
            return hosted(function(*map(plain, args)), [])
        except (OSError, ranges.ExcelError) as failure:
            raise error(53, str(failure)) from failure

    return call
