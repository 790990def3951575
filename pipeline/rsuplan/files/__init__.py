"""Reading and writing the general file formats: text, CSV, XML and GeoJSON."""
