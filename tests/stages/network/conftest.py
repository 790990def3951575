from tests.stages.streets.built import build

__all__ = ["build"]
