"""Buildings as obstacles to radio: real footprints, or blocks assumed from the streets."""
