"""Flow in a horizontal line of constant bore: isothermal and adiabatic."""
