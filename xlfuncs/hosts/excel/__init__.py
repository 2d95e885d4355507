"""The Excel add-in: building, installing and checking it."""
