"""Relief valve sizing. The modules follow the standards' methods; none claims conformity."""
