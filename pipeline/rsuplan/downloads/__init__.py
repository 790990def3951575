"""The remote services that streets, buildings and place outlines come from."""
