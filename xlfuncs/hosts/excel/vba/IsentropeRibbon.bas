Attribute VB_Name = "IsentropeRibbon"
' The ribbon tab, and the help in Insert Function.
Option Explicit
Option Private Module

Public Sub OnRibbonLoad(ByVal ribbon As Object)
    DescribeFunctions
End Sub

' Excel refuses MacroOptions until a workbook is open, so this waits for one.
Public Sub DescribeFunctions()
    Dim sheet As Object, i As Long, j As Long, size As Long, helps() As Variant
    If ActiveWorkbook Is Nothing Then
        Application.OnTime Now + TimeSerial(0, 0, 3), "'" & ThisWorkbook.Name & "'!DescribeFunctions"
        Exit Sub
    End If
    Set sheet = ThisWorkbook.Worksheets("Reference")
    On Error Resume Next
    For i = 2 To sheet.UsedRange.Rows.Count
        If sheet.Cells(i, 1).Value <> "" Then
            size = 1
            Do While sheet.Cells(i + size + 1, 2).Value <> ""
                size = size + 1
            Loop
            ReDim helps(0 To size - 1)
            For j = 1 To size
                helps(j - 1) = sheet.Cells(i + j, 3).Value
            Next j
            Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & sheet.Cells(i, 1).Value, _
                Description:=sheet.Cells(i, 3).Value, Category:="Isentrope", ArgumentDescriptions:=helps
        End If
    Next i
    ThisWorkbook.Saved = True
End Sub

' Opens an unsaved copy, so the installed file stays as it is.
Public Sub OnTemplate(ByVal control As Object)
    Dim fullName As String
    AllowRestart
    fullName = Setting("templates") & "\" & control.Tag
    On Error GoTo failed
    Workbooks.Add fullName
    On Error GoTo 0
    RepairWorkbook ActiveWorkbook
    Application.CalculateFull
    Exit Sub
failed:
    MsgBox fullName & " cannot be opened. Close Excel and run 'isentrope install' again.", _
        vbExclamation, "Isentrope"
End Sub

Public Sub OnExplain(ByVal control As Object)
    Dim answer As String
    If ActiveCell Is Nothing Then Exit Sub
    AllowRestart
    answer = ExplainCell(ActiveCell)
    If answer = "" Then answer = "This cell calls no Isentrope function. Select the cell that does."
    MsgBox answer, vbInformation, "Isentrope"
End Sub

Public Sub OnReference(ByVal control As Object)
    ThisWorkbook.Worksheets("Reference").Copy
End Sub

Public Sub OnRepair(ByVal control As Object)
    If ActiveWorkbook Is Nothing Then Exit Sub
    AllowRestart
    MsgBox RepairWorkbook(ActiveWorkbook), vbInformation, "Isentrope"
End Sub
