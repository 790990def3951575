"""Playing a warning over vehicle positions: to judge layouts, and to place units for the vehicles reached."""
