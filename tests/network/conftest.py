from tests.streets.built import build

__all__ = ["build"]
