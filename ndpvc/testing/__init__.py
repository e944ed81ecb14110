"""Tests for strategies, against brute force on small random instances."""

from .brute_force import BruteForce
from .conformance import check_plugin, check_strategy
from .instances import random_instance
from .trials import ConformanceError

__all__ = ["BruteForce", "ConformanceError", "check_plugin", "check_strategy", "random_instance"]
