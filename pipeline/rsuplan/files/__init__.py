"""General file formats: telling them apart, and reading and writing text, tables, XML and GIS layers."""
