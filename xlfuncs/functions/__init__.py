"""The cell functions by topic. Every module here is loaded, so a new function is one edit."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
