"""The open study, and the results that follow from it."""
