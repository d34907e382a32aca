' One press of a button: tells Python what Excel is showing, then does what the reply says.
'
' Python decides everything. When it needs an answer it replies with the question, and is started again with the
' answers so far. That suits macOS too, where Python can reach Excel only while no macro is running.
Option Explicit

Private mButton As String
Private mBook As Workbook
Private mAnswers As Collection
Private mEditor As CedentEditor
Private mCall As CedentCall
Private mCalculation As Long
Private mEvents As Boolean

Public Sub Begin(ByVal button As String)
    If Not mCall Is Nothing Then
        #If Mac Then
            If MsgBox("Cedent is still working. Stop waiting for it?", vbYesNo + vbDefaultButton2, "Cedent") = vbYes Then
                Restore
            End If
        #End If
        Exit Sub
    End If
    mButton = button
    Set mBook = ActiveWorkbook
    Set mAnswers = New Collection
    If Not mEditor Is Nothing Then Unload mEditor
    Set mEditor = Nothing
    Launch
End Sub

Public Sub Poll()
    Dim records As Collection, record As Variant, again As Boolean
    If mCall Is Nothing Then Exit Sub
    On Error GoTo Failed
    If Not mCall.Finished Then
        Application.OnTime Now + TimeSerial(0, 0, 1), "'" & ThisWorkbook.Name & "'!CedentPoll"
        Exit Sub
    End If
    Set records = mCall.Reply
    Application.ScreenUpdating = False
    For Each record In records
        Arrange record
    Next record
    Restore
    For Each record In records
        If Converse(record, records) Then again = True
    Next record
    If again Then Launch
    Exit Sub
Failed:
    Abandon Err.Description
End Sub

Private Sub Launch()
    On Error GoTo Failed
    Set mCall = New CedentCall
    mEvents = Application.EnableEvents
    mCalculation = 0
    If Not mBook Is Nothing Then mCalculation = Application.Calculation
    Application.StatusBar = "Cedent: starting..."
    ' Esc would otherwise open the debugger, and leave Excel as Python had set it.
    Application.EnableCancelKey = xlDisabled
    #If Not Mac Then
        Application.Cursor = xlWait
    #End If
    Describe
    mCall.Start
    Poll
    Exit Sub
Failed:
    Abandon Err.Description
End Sub

Private Sub Describe()
    Dim answer As Variant, sheet As Worksheet
    mCall.Add "button", mButton
    For Each answer In mAnswers
        mCall.Add "answer", answer(0), answer(1)
    Next answer
    If Not mEditor Is Nothing Then mEditor.Describe mCall, "Save"
    mCall.Add "excel", Application.Version, Application.International(xlDecimalSeparator)
    #If Not Mac Then
        mCall.Add "window", Application.Hwnd
    #End If
    If mBook Is Nothing Then Exit Sub
    mCall.Add "book", mBook.Name, CLng(mBook.ProtectStructure)
    For Each sheet In mBook.Worksheets
        mCall.Add "sheet", sheet.Name, CLng(sheet.Visible), CLng(sheet.ProtectContents), CLng(sheet.FilterMode)
    Next sheet
    If TypeName(Selection) = "Range" Then mCall.Add "selection", ActiveSheet.Name, ActiveCell.Row, ActiveCell.Column
End Sub

' Steps that change how a sheet looks. A run has hundreds, which cost nothing here and seconds from Python.
Private Sub Arrange(ByVal record As Variant)
    Select Case record(0)
        Case "rows"
            mBook.Worksheets(record(1)).Range(record(2)).RowHeight = Val(record(3))
        Case "columns"
            mBook.Worksheets(record(1)).Range(record(2)).ColumnWidth = Val(record(3))
        Case "unfold"
            mBook.Worksheets(record(1)).Range(record(2)).EntireColumn.Hidden = False
        Case "calculate"
            If mCalculation = xlCalculationManual Then mBook.Worksheets(record(1)).Calculate
    End Select
End Sub

' Steps that the user sees. A question's key comes first. Returns whether Python is to be started again.
Private Function Converse(ByVal record As Variant, ByVal records As Collection) As Boolean
    Dim answer As Variant
    answer = False
    Select Case record(0)
        Case "select"
            SelectCell record(1), record(2), record(3) = "1"
        Case "say"
            MsgBox record(2), Val(record(1)), "Cedent"
        Case "report"
            AskInDialog record
        Case "choose", "enter"
            answer = AskInDialog(record)
        Case "open-file"
            #If Mac Then
                answer = Application.GetOpenFilename()
            #Else
                answer = Application.GetOpenFilename(record(3), 1, record(2))
            #End If
        Case "save-file"
            #If Mac Then
                answer = Application.GetSaveAsFilename(record(4))
            #Else
                answer = Application.GetSaveAsFilename(record(4), record(3), 1, record(2))
            #End If
        Case "new-book"
            Set mBook = Application.Workbooks.Add(record(1))
        Case "close-book"
            mBook.Close False
        Case "again"
            answer = record(2)
        Case "draft"
            If mEditor Is Nothing Then Set mEditor = New CedentEditor
            Converse = mEditor.Edit(records)
        Case "rehearse"
            mAnswers.Add Array("form", RehearseForm(records))
    End Select
    If VarType(answer) = vbString Then
        mAnswers.Add Array(record(1), answer)
        Converse = True
    End If
End Function

Private Function AskInDialog(ByVal record As Variant) As Variant
    Dim window As CedentDialog
    Set window = New CedentDialog
    AskInDialog = window.Ask(record)
    Unload window
End Function

' For Self-test: fills the form without showing it. Returns the number of boxes on it, or what went wrong.
Private Function RehearseForm(ByVal records As Collection) As String
    Dim window As CedentEditor
    On Error GoTo Failed
    Set window = New CedentEditor
    RehearseForm = CStr(window.Display(records))
    Unload window
    Exit Function
Failed:
    RehearseForm = Err.Description
End Function

' Protection can forbid this, and the message that follows names the cell anyway.
Private Sub SelectCell(ByVal sheetName As String, ByVal cellAddress As String, ByVal toCorner As Boolean)
    On Error Resume Next
    With mBook.Worksheets(sheetName)
        .Visible = xlSheetVisible
        .Range(cellAddress).EntireColumn.Hidden = False
        Application.Goto .Range(cellAddress), toCorner
    End With
End Sub

' Python puts back what it changed. This is for the day when it is killed first.
Private Sub Restore()
    On Error Resume Next
    If Not mCall Is Nothing Then mCall.Tidy
    Set mCall = Nothing
    If mCalculation <> 0 Then
        If Application.Calculation <> mCalculation Then Application.Calculation = mCalculation
    End If
    Application.EnableEvents = mEvents
    Application.ScreenUpdating = True
    Application.StatusBar = False
    Application.Cursor = xlDefault
    Application.EnableCancelKey = xlInterrupt
End Sub

Private Sub Abandon(ByVal reason As String)
    Restore
    MsgBox reason, vbExclamation, "Cedent"
End Sub
