"""The science, with no files or settings: Eq. 1, who hears whom, coverage, links and the flood."""
