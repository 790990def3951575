"""Reading and downloading streets: one reader a format, all ending in the same list of roads."""
