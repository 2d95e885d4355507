Attribute VB_Name = "IsentropeRepair"
' Points formulas that carry another machine's add-in path, or show an error, at this add-in.
Option Explicit
Option Private Module

Public Function RepairWorkbook(ByVal book As Object) As String
    Dim sheet As Object, cells As Object, cell As Object, done As Long, stuck As String, mode As Long
    mode = Application.Calculation
    Application.Calculation = -4135 ' manual
    For Each sheet In book.Worksheets
        Set cells = FormulaCells(sheet)
        If Not cells Is Nothing Then
            For Each cell In cells
                If NeedsRepair(cell) Then
                    If EnteredAgain(cell) Then
                        done = done + 1
                    ElseIf Len(stuck) < 200 Then
                        stuck = stuck & " " & sheet.Name & "!" & cell.Address(False, False)
                    End If
                End If
            Next cell
        End If
    Next sheet
    Application.Calculation = mode
    RepairWorkbook = "Formulas entered again: " & done & "."
    If stuck <> "" Then
        RepairWorkbook = RepairWorkbook & " These could not be changed; unprotect the sheet, " & _
            "or delete the path by hand:" & stuck
    End If
End Function

' The formula with any workbook or path removed from before our functions. Quoted text is kept.
Public Function WithoutLinks(ByVal formula As String, ByRef callsUs As Boolean) As String
    Dim i As Long, c As String, quote As String, word As String, bare As String
    For i = 1 To Len(formula)
        c = Mid$(formula, i, 1)
        If quote <> "" Then
            word = word & c
            If c = quote Then quote = ""
        ElseIf c = """" Or c = "'" Then
            word = word & c
            quote = c
        ElseIf InStr("(){},;=<>+-*/^&%@ " & vbLf, c) = 0 Then
            word = word & c
        Else
            bare = Replace(UCase$(Mid$(word, InStrRev(word, "!") + 1)), "_XLUDF.", "")
            If c = "(" And IsOurFunction(bare) Then
                callsUs = True
                word = bare
            End If
            WithoutLinks = WithoutLinks & word & c
            word = ""
        End If
    Next i
    WithoutLinks = WithoutLinks & word
End Function

Private Function FormulaCells(ByVal sheet As Object) As Object
    On Error Resume Next
    Set FormulaCells = sheet.UsedRange.SpecialCells(-4123) ' formulas; an error if there are none
End Function

' IFERROR can hide a #NAME?, so a formula that holds it is entered again too.
Private Function NeedsRepair(ByVal cell As Object) As Boolean
    Dim callsUs As Boolean, formula As String
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Function
    End If
    formula = cell.Formula
    NeedsRepair = (WithoutLinks(formula, callsUs) <> formula)
    If callsUs And (IsError(cell.Value) Or InStr(formula, "IFERROR(") > 0) Then NeedsRepair = True
End Function

Private Function EnteredAgain(ByVal cell As Object) As Boolean
    Dim callsUs As Boolean
    On Error Resume Next
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = WithoutLinks(cell.Formula, callsUs)
    Else
        ' Formula2 keeps a result spilling, but Excel 2019 and older lack it.
        cell.Formula2 = WithoutLinks(cell.Formula2, callsUs)
        If Err.Number = 438 Then
            Err.Clear
            cell.Formula = WithoutLinks(cell.Formula, callsUs)
        End If
    End If
    EnteredAgain = (Err.Number = 0)
End Function
