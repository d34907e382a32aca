' The form for editing inputs. It shows the items and fields that Python sends, and sends back what was typed.
' It knows nothing of proposals or layers: see addin/form/.
Option Explicit

' Places in a "field" record. Any texts after the help are choices.
Private Const ITEM_AT As Long = 1
Private Const LABEL_AT As Long = 2
Private Const TEXT_AT As Long = 3
Private Const FOLDED_AT As Long = 4
Private Const HELP_AT As Long = 5
Private Const ROW_HEIGHT As Long = 34

Private mDraft As String
Private mFields As Collection
Private mTexts() As String
Private mShown As Collection
Private mFocus As Long
Private mChanged As Boolean
Private mWaiting As Boolean
Private mSave As Boolean

' Shows the form until it is closed. Returns whether the user pressed Save.
Public Function Edit(ByVal records As Collection) As Boolean
    CancelButton.Cancel = True
    Panel.ScrollBars = fmScrollBarsVertical
    Display records
    mSave = False
    Me.Show vbModal
    Edit = mSave
End Function

Public Sub Describe(ByVal request As CedentCall, ByVal action As String)
    Dim i As Long
    For i = 1 To mFields.Count
        request.Add "typed", mTexts(i)
    Next i
    request.Add "draft", mDraft, action, Outline.ListIndex
End Sub

' Returns the number of boxes on show.
Public Function Display(ByVal records As Collection) As Long
    Dim record As Variant
    Set mShown = New Collection
    Set mFields = New Collection
    ReDim mTexts(1 To records.Count)
    Outline.Clear
    For Each record In records
        Select Case record(0)
            Case "item"
                Outline.AddItem record(1)
            Case "field"
                mFields.Add record
                mTexts(mFields.Count) = record(TEXT_AT)
            Case "draft", "rehearse"
                ' This follows the items, so the outline is whole by now.
                mDraft = record(1)
                mFocus = Val(record(3))
                Note.Caption = record(4)
                Outline.ListIndex = Val(record(2))
        End Select
    Next record
    ShowFields
    Display = mShown.Count
End Function

Private Sub ShowFields()
    Dim i As Long, entry As Variant
    KeepTexts
    Set mShown = New Collection
    Panel.Controls.Clear
    For Each entry In mFields
        i = i + 1
        If Val(entry(ITEM_AT)) = Outline.ListIndex Then
            If entry(FOLDED_AT) = "0" Or Further.Value Or mTexts(i) <> "" Or i = mFocus Then AddField i, entry
        End If
    Next entry
    Panel.ScrollHeight = 12 + ROW_HEIGHT * mShown.Count
    Panel.ScrollTop = 0
End Sub

Private Sub AddField(ByVal index As Long, ByVal entry As Variant)
    Dim box As Object, i As Long
    Place("Label", "Label" & index, 8, 112, 28).Caption = entry(LABEL_AT)
    Set box = Place(IIf(UBound(entry) > HELP_AT, "ComboBox", "TextBox"), "Box" & index, 124, 130, 18)
    For i = HELP_AT + 1 To UBound(entry)
        box.AddItem entry(i)
    Next i
    box.Text = mTexts(index)
    box.ControlTipText = Left$(entry(HELP_AT), 250)
    If index = mFocus Then box.BackColor = RGB(255, 242, 204)
    With Place("Label", "Help" & index, 262, 240, 32)
        .Caption = entry(HELP_AT)
        .ForeColor = RGB(89, 89, 89)
    End With
    mShown.Add index
End Sub

Private Function Place(ByVal kind As String, ByVal id As String, ByVal x As Long, ByVal w As Long, ByVal h As Long) As Object
    Dim added As Object
    Set added = Panel.Controls.Add("Forms." & kind & ".1", id)
    added.Move x, 8 + ROW_HEIGHT * mShown.Count, w, h
    Set Place = added
End Function

Private Sub KeepTexts()
    Dim index As Variant, typed As String
    For Each index In mShown
        typed = Panel.Controls("Box" & index).Text
        If typed <> mTexts(index) Then mChanged = True
        mTexts(index) = typed
    Next index
End Sub

Private Sub Send(ByVal action As String)
    Dim request As CedentCall, records As Collection, last As Variant
    If mWaiting Then Exit Sub
    mWaiting = True
    Me.MousePointer = fmMousePointerHourGlass
    On Error GoTo Failed
    KeepTexts
    Set request = New CedentCall
    request.Add "button", "Edit inputs"
    Describe request, action
    request.Start
    request.Wait
    Set records = request.Reply
    last = records(records.Count)
    If last(0) = "draft" Then
        mChanged = True
        Display records
    Else
        Note.Caption = last(UBound(last))
    End If
Done:
    Me.MousePointer = fmMousePointerDefault
    mWaiting = False
    Exit Sub
Failed:
    Note.Caption = Err.Description
    Resume Done
End Sub

Private Sub Outline_Click()
    ShowFields
End Sub

Private Sub Further_Click()
    ShowFields
End Sub

Private Sub AddProposalButton_Click()
    Send "Add proposal"
End Sub

Private Sub AddLayerButton_Click()
    Send "Add layer"
End Sub

Private Sub AddLaserButton_Click()
    Send "Add laser"
End Sub

Private Sub CopyButton_Click()
    Send "Copy"
End Sub

Private Sub DeleteButton_Click()
    Send "Delete"
End Sub

Private Sub SaveButton_Click()
    If mWaiting Then Exit Sub
    KeepTexts
    mSave = True
    Me.Hide
End Sub

Private Sub CancelButton_Click()
    If mWaiting Then Exit Sub
    KeepTexts
    If mChanged Then
        If MsgBox("Close without saving your changes?", vbYesNo + vbDefaultButton2, "Cedent") = vbNo Then Exit Sub
    End If
    Me.Hide
End Sub

Private Sub UserForm_QueryClose(Cancel As Integer, CloseMode As Integer)
    If CloseMode = vbFormControlMenu Then
        Cancel = True
        CancelButton_Click
    End If
End Sub
