"""LibreOffice Calc as a live host: Basic wrappers that talk to a worker in our environment."""
