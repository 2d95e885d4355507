Attribute VB_Name = "IsentropeLaunch"
' Where Python is, and how to start it. All of it comes from this add-in's own Settings sheet:
' no open workbook, configuration file or current folder has a say.
Option Explicit
Option Private Module

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Public Function Setting(ByVal key As String) As String
    Dim sheet As Object, i As Long
    Set sheet = ThisWorkbook.Worksheets("Settings")
    For i = 1 To sheet.UsedRange.Rows.Count
        If sheet.Cells(i, 1).Value = key Then Setting = sheet.Cells(i, 2).Value
    Next i
End Function

' xlwings' DLL fills in $(CLSID).
Public Function LaunchCommand() As String
    LaunchCommand = """" & Setting("interpreter") & """ " & Setting("arguments") & " $(CLSID)"
End Function

Public Sub LoadBridgeDll(ByVal dllName As String)
    Dim fullName As String
    fullName = Setting("dll_folder") & "\" & dllName
    If LoadLibraryW(StrPtr(fullName)) = 0 Then
        Err.Raise 1000, "Isentrope", fullName & " cannot be loaded. " & _
            "If xlwings was upgraded, close Excel and run 'isentrope install' again."
    End If
End Sub
