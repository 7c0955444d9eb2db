Option Explicit
Option Private Module

Sub OnWeldlifeButton(control As IRibbonControl)
    On Error GoTo failed
    Select Case control.ID
        Case "weldlifeRecalculate": RecalculateWorkbook
        Case "weldlifeSheet": ShowCalculationSheet
        Case "weldlifeExplain": Tell Explanation(ActiveCell)
        Case "weldlifeHelp": Act "show_help", Array(WeldlifeLanguage())
        Case Else: OpenAsNew Act("new_from_template", Array(control.Tag))
    End Select
    Exit Sub
failed:
    Application.Cursor = xlDefault
    Tell FailureText(Err.Description, WeldlifeLanguage())
End Sub

Private Function Act(ByVal action As String, values As Variant) As Variant
    Act = XLPy.CallUDF("weldlife_addin.excel.actions", action, values)
End Function

' Works on a copy, so that unsaved changes count and OneDrive addresses do not matter.
Private Sub RecalculateWorkbook()
    Dim copyPath As String, outcome As Variant
    If ActiveWorkbook Is Nothing Then Exit Sub
    copyPath = Act("place_for_copy", Array(ActiveWorkbook.Name, WeldlifeLanguage()))
    ActiveWorkbook.SaveCopyAs copyPath
    Application.Cursor = xlWait
    outcome = Act("recalculate", Array(copyPath, WeldlifeLanguage()))
    Application.Cursor = xlDefault
    If outcome(0) <> "" Then OpenAsNew outcome(0)
    Tell outcome(1)
End Sub

Private Sub ShowCalculationSheet()
    Dim copyPath As String, outcome As Variant
    If ActiveWorkbook Is Nothing Then Exit Sub
    copyPath = Act("place_for_namesake", Array(ActiveWorkbook.Name))
    ActiveWorkbook.SaveCopyAs copyPath
    Application.Cursor = xlWait
    outcome = Act("show_calculation_sheet", Array(copyPath, WeldlifeLanguage()))
    Application.Cursor = xlDefault
    Tell outcome(1)
End Sub

' A workbook opened from code would run its macros without asking.
Private Sub OpenAsNew(ByVal bookPath As String)
    Dim security As Long
    security = Application.AutomationSecurity
    Application.AutomationSecurity = 2
    On Error Resume Next
    Workbooks.Add bookPath
    If Err.Number <> 0 Then Tell WeldlifeText("not opened", WeldlifeLanguage(), bookPath)
    Application.AutomationSecurity = security
End Sub

Function Explanation(target As Variant) As String
    Dim source As Variant, questions As Variant, answer As Variant, item As Variant, i As Long
    Dim found As String
    If target Is Nothing Then Exit Function
    Set source = target
    On Error Resume Next
    If target.HasSpill Then Set source = target.SpillParent
    On Error GoTo 0
    questions = Split(Act("questions", Array(CStr(source.Formula), WeldlifeLanguage())), vbLf)
    For i = 0 To UBound(questions)
        answer = source.Worksheet.Evaluate(questions(i))
        If Not IsArray(answer) Then answer = Array(answer)
        For Each item In answer
            If IsError(item) Then item = WeldlifeText("too long", WeldlifeLanguage())
            If InStr(found, item) = 0 And Len(found) < 900 Then found = found & item & vbLf
        Next item
    Next i
    If found = "" Then found = WeldlifeText("no call", WeldlifeLanguage())
    Explanation = found
End Function
