Option Explicit
Option Private Module

Private hasActed As Boolean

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
    hasActed = True
End Function

' Python is killed when Excel ends, so it must be told before.
Sub RemoveWeldlifeCopies()
    On Error Resume Next
    If hasActed Then Act "remove_copies", Array("")
End Sub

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
    Dim source As Variant, questions As Variant, found As String, i As Long
    If target Is Nothing Then Exit Function
    Set source = target
    On Error Resume Next
    If target.HasSpill Then Set source = target.SpillParent
    On Error GoTo 0
    questions = Split(Act("questions", Array(CStr(source.Formula), WeldlifeLanguage())), vbLf)
    For i = 0 To UBound(questions)
        If Len(questions(i)) > 255 Then ' the limit of Evaluate
            found = WithAnswer(found, WeldlifeText("too long", WeldlifeLanguage()))
        Else
            found = WithAnswer(found, source.Worksheet.Evaluate(questions(i)))
        End If
    Next i
    If found = "" Then found = WeldlifeText("no call", WeldlifeLanguage())
    Explanation = found
End Function

' Adds each new text of an answer. The answer about blank inputs is empty.
Function WithAnswer(ByVal found As String, ByVal answer As Variant) As String
    Dim item As Variant, told As String
    If Not IsArray(answer) Then answer = Array(answer)
    For Each item In answer
        If IsError(item) Then told = WeldlifeText("not explained", WeldlifeLanguage()) Else told = item
        If told <> "" And InStr(found, told) = 0 And Len(found) < 900 Then found = found & told & vbLf
    Next item
    WithAnswer = found
End Function
