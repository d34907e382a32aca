' Added by Cedent. Of all xlwings' settings only the interpreter can be chosen, and only in the user's own folder.
Private Function GetConfig(configKey As String, Optional fallback As Variant = "") As Variant
    ' Read once, because every call of a cell function asks for it several times.
    Static chosen As String
    Dim files As CedentFiles
    GetConfig = fallback
    If Left$(configKey, 11) <> "INTERPRETER" Then Exit Function
    If chosen = "" Then
        Set files = New CedentFiles
        chosen = files.Interpreter
    End If
    ' Without a path, Windows would look for python.exe in the current folder, which may be the workbook's.
    If chosen = "" Then Err.Raise vbObjectError + 513, "Cedent", "Cedent does not know where Python is."
    GetConfig = chosen
End Function
