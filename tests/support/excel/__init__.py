"""A stand-in for Excel, on Windows or macOS, in which the built add-in runs from ribbon to cell.

The add-in's VBA runs in pyOpenVBA's interpreter. xlwings' own Windows and macOS back ends run over stand-ins for COM
and AppleScript. Both reach one object model, whose workbooks are live in LibreOffice. Excel itself is never run.
"""
