' Added by Cedent. Of all xlwings' settings only the interpreter can be chosen, and only in the user's own folder.
Private Function GetConfig(configKey As String, Optional fallback As Variant = "") As Variant
    Dim files As CedentFiles
    GetConfig = fallback
    If Left$(configKey, 11) = "INTERPRETER" Then
        Set files = New CedentFiles
        GetConfig = files.Interpreter
        ' Without a path, Windows would look for python.exe in the current folder, which may be the workbook's.
        If files.Interpreter = "" Then Err.Raise vbObjectError + 513, "Cedent", "Cedent does not know where Python is."
    End If
End Function
