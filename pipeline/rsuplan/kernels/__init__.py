"""Building blocks of compiled code, which know nothing of roads or radio."""
