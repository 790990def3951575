"""The errors that rsuplan raises. A message says what is wrong, where, and what to do."""


class RsuplanError(Exception):
    """Any failure that rsuplan can explain. The command line exits with status 1."""


class InputError(RsuplanError):
    """A file, option or setting is wrong. The command line exits with status 2."""


class DownloadError(RsuplanError):
    """A remote service did not deliver."""


class SumoError(RsuplanError):
    """One of SUMO's programs failed or could not start."""
