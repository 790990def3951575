"""`rsuplan survey`: a drive test set beside the radio rule."""
