"""Imports every subject's modules, so that each enters its commands in the registry."""

from importlib import import_module
from pkgutil import walk_packages

import handlers

for module in walk_packages(handlers.__path__, "handlers."):
    if module.name.count(".") > 1:
        import_module(module.name)
