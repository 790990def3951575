"""Playing a layout in the packet simulator ns-3: warning.cc is the program, and play.py its driver."""
