"""A finished sheet back to its figures and words, whatever it was saved or extracted as."""
