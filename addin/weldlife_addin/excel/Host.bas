' weldlife keeps only the declarations above. The interpreter comes from WeldlifeSettings, so
' that no workbook, folder or configuration file can choose what runs.
Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal window As LongPtr, ByVal body As LongPtr, ByVal caption As LongPtr, ByVal style As Long) As Long
Private libraryLoaded As Boolean

Function XLPy()
    If Not libraryLoaded Then
        If LoadLibrary(WeldlifeLibraryFolder() & "\" & XLPyDLLName) = 0 Then
            Err.Raise 1000, Description:=WeldlifeText("not loaded", WeldlifeLanguage(), XLPyDLLName)
        End If
        libraryLoaded = True
    End If
    If 0 <> XLPyDLLActivateAuto(XLPy, WeldlifeCommand(), 1) Then Err.Raise 1000, Description:=XLPy
End Function

' Excel disables this button while the function wizard is open.
Function InWizard() As Boolean
    On Error Resume Next
    InWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

' False if the caller is no cell.
Function CountsFrom1904() As Boolean
    On Error Resume Next
    CountsFrom1904 = Application.Caller.Worksheet.Parent.Date1904
End Function

' Otherwise the calling cell would keep its error until one of its inputs changed.
Sub ComputeAgainLater()
    On Error Resume Next
    Application.Volatile True
End Sub

' MsgBox cannot show Greek letters, nor Cyrillic ones on a Western system.
Sub Tell(ByVal message As String)
    MessageBoxW Application.Hwnd, StrPtr(message), StrPtr("weldlife"), 64
End Sub
