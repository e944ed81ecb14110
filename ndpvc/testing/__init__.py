"""Tests for strategies, against brute force on small random instances."""

from .brute_force import BruteForce
from .instances import random_instance

__all__ = ["BruteForce", "random_instance"]
