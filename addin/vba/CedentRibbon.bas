Attribute VB_Name = "CedentRibbon"
' The few procedures that Excel must find by name.
'
' Any workbook can call a procedure of a standard module from a formula or a shape, whether it is Private or not. So
' nothing here takes text, and everything that does lives in a class, out of a workbook's reach.
Option Explicit
Option Private Module

Private mPress As CedentPress

Public Sub CedentOnAction(control As IRibbonControl)
    ThisWorkbook.Watch
    CedentCurrentPress.Begin control.Tag
End Sub

Public Sub CedentPoll()
    CedentCurrentPress.Poll
End Sub

Public Function CedentCurrentPress() As CedentPress
    If mPress Is Nothing Then Set mPress = New CedentPress
    Set CedentCurrentPress = mPress
End Function

' The Python process that answers cell functions.
Public Function XLPy() As Object
    Static link As CedentXlwings
    If link Is Nothing Then Set link = New CedentXlwings
    Set XLPy = link.XLPy()
End Function
