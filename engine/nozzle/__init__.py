"""The ideal nozzle: direct integration, tabulated isentropes, closed forms."""
