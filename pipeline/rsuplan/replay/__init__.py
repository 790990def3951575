"""Playing a warning over vehicle positions, to measure what a layout delivers."""
