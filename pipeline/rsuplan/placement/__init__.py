"""Between a study and the solvers: named sites and settings in, layouts out."""
