"""The `lifegui` command."""

from lifegui.cli.arguments import main

__all__ = ["main"]
