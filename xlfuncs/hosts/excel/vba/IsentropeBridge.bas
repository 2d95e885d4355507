Attribute VB_Name = "IsentropeBridge"
' Carries a call from a cell to Python, and its result back.
Option Explicit
Option Private Module

Private Const RETRY_SECONDS As Long = 60

Private server As Object
Private failedAt As Double
Private userWasTold As Boolean
Private explaining As Boolean
Private explanation As String

Public Function CallPython(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim values() As Variant, i As Long
    If InFunctionWizard() Then
        CallPython = CVErr(2042)
        Exit Function
    End If
    ' One spare place in front, for the name that EXPLAIN takes.
    ReDim values(0 To UBound(arguments) - LBound(arguments) + 1)
    values(0) = functionName
    For i = LBound(arguments) To UBound(arguments)
        values(i - LBound(arguments) + 1) = PlainValue(arguments(i))
    Next i
    If explaining And functionName <> "EXPLAIN" Then Remember functionName, Send("EXPLAIN", values)
    CallPython = WithErrors(Send(functionName, AllButFirst(values)))
End Function

' EXPLAIN's own arguments: the name, then its ParamArray.
Public Function Prepended(ByVal first As Variant, ByVal rest As Variant) As Variant
    Dim values() As Variant, i As Long
    ReDim values(0 To UBound(rest) - LBound(rest) + 1)
    values(0) = PlainValue(first)
    For i = LBound(rest) To UBound(rest)
        values(i - LBound(rest) + 1) = PlainValue(rest(i))
    Next i
    Prepended = values
End Function

' What each of our functions has to say while a cell is calculated again.
Public Function ExplainCell(ByVal cell As Object) As String
    explanation = ""
    explaining = True
    On Error Resume Next
    If cell.HasArray Then cell.CurrentArray.Calculate Else cell.Calculate
    On Error GoTo 0
    explaining = False
    ExplainCell = explanation
End Function

Public Sub AllowRestart()
    failedAt = 0
    userWasTold = False
End Sub

Private Function AllButFirst(ByVal values As Variant) As Variant
    Dim rest() As Variant, i As Long
    ReDim rest(0 To UBound(values) - 1)
    For i = 1 To UBound(values)
        rest(i - 1) = values(i)
    Next i
    AllButFirst = rest
End Function

' A skipped argument becomes Empty, like a blank cell, and so stays distinct from zero.
Private Function PlainValue(Optional ByVal argument As Variant) As Variant
    Dim used As Object, lastRow As Long
    If IsObject(argument) Then
        If argument.Areas.Count > 1 Then
            PlainValue = CVErr(2023)
        ElseIf argument.Rows.Count = argument.Worksheet.Rows.Count Then
            Set used = argument.Worksheet.UsedRange
            lastRow = used.Row + used.Rows.Count - 1
            PlainValue = argument.Resize(lastRow, argument.Columns.Count).Value2
        Else
            PlainValue = argument.Value2
        End If
    ElseIf IsMissing(argument) Then
        PlainValue = Empty
    Else
        PlainValue = argument
    End If
End Function

' If the Python process has died, the second attempt starts another.
Private Function Send(ByVal functionName As String, ByVal values As Variant) As Variant
    Dim attempt As Long, problem As String
    Send = "#N/A Python is not running. Run 'isentrope doctor' to find out why."
    For attempt = 1 To 2
        If Not Connected() Then Exit Function
        On Error Resume Next
        Err.Clear
        Send = server.CallUDF("xlfuncs.udfs", functionName, values)
        If Err.Number = 0 Then Exit Function
        problem = Err.Description
        On Error GoTo 0
        Set server = Nothing
    Next attempt
    Send = "#N/A " & problem
    TellOnce problem
End Function

Private Function Connected() As Boolean
    If server Is Nothing Then
        If (CDbl(Now) - failedAt) * 86400 < RETRY_SECONDS Then Exit Function
        On Error GoTo failed
        Set server = XLPy()
    End If
    Connected = True
    Exit Function
failed:
    failedAt = CDbl(Now)
    TellOnce Err.Description
End Function

Private Sub TellOnce(ByVal problem As String)
    If userWasTold Then Exit Sub
    userWasTold = True
    MsgBox "Isentrope cannot reach Python, so its cells show #N/A." & vbCrLf & vbCrLf & _
        Left$(problem, 600) & vbCrLf & vbCrLf & _
        "Run 'isentrope doctor' in a command window to find the remedy.", vbExclamation, "Isentrope"
End Sub

Private Function WithErrors(ByVal result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(result) Then
        result = ErrorOrValue(result)
    ElseIf HasColumns(result) Then
        For i = LBound(result, 1) To UBound(result, 1)
            For j = LBound(result, 2) To UBound(result, 2)
                result(i, j) = ErrorOrValue(result(i, j))
            Next j
        Next i
    Else
        For i = LBound(result) To UBound(result)
            result(i) = ErrorOrValue(result(i))
        Next i
    End If
    WithErrors = result
End Function

Private Function HasColumns(ByVal values As Variant) As Boolean
    On Error Resume Next
    HasColumns = UBound(values, 2) >= LBound(values, 2)
End Function

' Python marks a failure by starting its text with the error's code.
Private Function ErrorOrValue(ByVal value As Variant) As Variant
    ErrorOrValue = value
    If VarType(value) <> vbString Then Exit Function
    If Left$(value, 1) = "#" Then ErrorOrValue = CVErr(ErrorNumber(Split(value, " ")(0)))
End Function

Private Sub Remember(ByVal functionName As String, ByVal answer As Variant)
    Dim item As Variant, entry As String
    If Not IsArray(answer) Then answer = Array(answer)
    For Each item In answer
        entry = functionName & ": " & item & vbCrLf
        If InStr(explanation, entry) = 0 Then explanation = explanation & entry
    Next item
End Sub

' Excel disables its New button while Insert Function is open, but also for other dialogs, such
' as Replace. Only the active cell can be the one being edited.
Private Function InFunctionWizard() As Boolean
    On Error GoTo unknown
    If Application.CommandBars("Standard").Controls(1).Enabled Then Exit Function
    If TypeName(Application.Caller) <> "Range" Then Exit Function
    InFunctionWizard = Not (Application.Intersect(Application.Caller, ActiveCell) Is Nothing)
unknown:
End Function
