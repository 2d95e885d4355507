"""The physics: SI floats in, floats and frozen records out. Knows nothing of cells."""
