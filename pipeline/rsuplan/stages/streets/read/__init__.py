"""One reader a street format. `formats` tells them apart."""
