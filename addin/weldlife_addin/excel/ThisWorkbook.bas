Option Explicit

Private WithEvents host As Application

' Excel refuses to take the wizard's help while no workbook is visible, so try again when one is.
Private Sub Workbook_Open()
    If Not HelpRegistered() Then Set host = Application
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    RemoveWeldlifeCopies
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    If HelpRegistered() Then Set host = Nothing
End Sub

Private Function HelpRegistered() As Boolean
    On Error GoTo refused
    RegisterWeldlifeHelp
    HelpRegistered = True
refused:
    ThisWorkbook.Saved = True
End Function
