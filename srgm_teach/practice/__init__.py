"""The exercises' checker: `from srgm_teach.practice import Quiz`."""

from .quiz import Quiz

__all__ = ["Quiz"]
