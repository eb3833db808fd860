"""Probabilistic ice loads and the reliability of ships and offshore structures."""

__version__ = "0.1.0"
