Option Explicit
Option Private Module

Private failure As String
Private startFailed As Boolean
Private startFailedAt As Double

' An argument as values. Python then needs no call back into Excel to read it.
Function CellValues(given As Variant) As Variant
    If IsMissing(given) Then
        CellValues = Empty
    ElseIf Not IsObject(given) Then
        CellValues = given
    ElseIf given.Areas.Count > 1 Then
        CellValues = WeldlifeText("union", WeldlifeLanguage())
    Else
        CellValues = given.Value2
    End If
End Function

Function CallWeldlife(ByVal functionName As String, values As Variant) As Variant
    Dim python As Object, spoken As String
    spoken = WeldlifeWhyLanguage(functionName)
    Set python = StartedPython()
    If python Is Nothing Then GoTo report
    If spoken <> "" And UBound(values) = 0 Then
        CallWeldlife = ServerState(spoken)
        Exit Function
    End If
    On Error GoTo failed
    CallWeldlife = WithErrors(python.CallUDF(FunctionsModule(), functionName, values))
    Exit Function
report:
    ComputeAgainLater
    If spoken <> "" Then
        CallWeldlife = FailureText(WeldlifeText("error", spoken, failure), spoken)
    Else
        CallWeldlife = CVErr(2015)
    End If
    Exit Function
failed:
    failure = Err.Number & ": " & Err.Description
    Resume report
End Function

' A date is a bare number, so Python must be told from which day the workbook counts.
Private Function FunctionsModule() As String
    If CountsFrom1904() Then FunctionsModule = "weldlife_udfs.from_1904" Else FunctionsModule = "weldlife_udfs"
End Function

' If Python cannot start, a sheet full of calls must not wait for it once for each cell.
Private Function StartedPython() As Object
    If startFailed And Abs(Timer - startFailedAt) < 10 Then Exit Function
    startFailed = False
    On Error GoTo failed
    Set StartedPython = XLPy()
    Exit Function
failed:
    failure = Err.Number & ": " & Err.Description
    startFailed = True
    startFailedAt = Timer
End Function

' What WELD_WHY says when it is given no more than a name.
Private Function ServerState(ByVal spoken As String) As String
    If failure = "" Then
        ServerState = WeldlifeText("answers", spoken)
    Else
        ServerState = Left(WeldlifeText("answers again", spoken, failure), 255)
    End If
End Function

' The result of a call that was put off. It is an error, so that it cannot pass for a number.
Function NotYet() As Variant
    ComputeAgainLater
    NotYet = CVErr(2042)
End Function

Function FailureText(ByVal cause As String, ByVal spoken As String) As String
    FailureText = Left(WeldlifeText("no answer", spoken, Left(cause, 180)), 255)
End Function

Function WeldlifeText(ByVal textKey As String, ByVal spoken As String, Optional ByVal detail As String = "") As String
    WeldlifeText = Replace(WeldlifeForm(textKey, spoken), "%1", detail)
End Function

' Letters from their UTF-16 codes, each of four hexadecimal digits.
Function FromCodes(ByVal codes As String) As String
    Dim found As String, i As Long
    For i = 1 To Len(codes) Step 4
        found = found & ChrW(CLng("&H" & Mid(codes, i, 4)))
    Next i
    FromCodes = found
End Function

' Python returns errors as their text.
Private Function WithErrors(result As Variant) As Variant
    Dim table As Variant, i As Long, j As Long
    If Not IsArray(result) Then
        WithErrors = TrueError(result)
        Exit Function
    End If
    table = result
    If HasColumns(table) Then
        For i = LBound(table, 1) To UBound(table, 1)
            For j = LBound(table, 2) To UBound(table, 2)
                If VarType(table(i, j)) = vbString Then table(i, j) = TrueError(table(i, j))
            Next j
        Next i
    Else
        For i = LBound(table) To UBound(table)
            table(i) = TrueError(table(i))
        Next i
    End If
    WithErrors = table
End Function

Private Function TrueError(item As Variant) As Variant
    Dim code As Long
    If VarType(item) = vbString Then code = WeldlifeErrorCode(CStr(item))
    If code = 0 Then TrueError = item Else TrueError = CVErr(code)
End Function

Private Function HasColumns(table As Variant) As Boolean
    On Error Resume Next
    HasColumns = UBound(table, 2) >= LBound(table, 2)
End Function
