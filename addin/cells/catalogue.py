"""Every cell function, by name."""

from addin.cells import measures, pooling, pricing, reasons, settling, solvency, studies
from addin.cells.declaration import CellFunction

FUNCTIONS = {
    function.name: function
    for module in (settling, pricing, measures, studies, solvency, pooling, reasons)
    for function in vars(module).values()
    if isinstance(function, CellFunction)
}
