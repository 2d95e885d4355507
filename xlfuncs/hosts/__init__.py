"""The programs that run the cell functions: Excel, LibreOffice Calc and `isentrope calc`."""
