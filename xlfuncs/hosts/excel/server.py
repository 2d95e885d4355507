"""The one Python process that Excel starts for all workbooks: xlwings' UDF server."""

import sys

import xlwings

if __name__ == "__main__":
    xlwings.serve(sys.argv[1])
