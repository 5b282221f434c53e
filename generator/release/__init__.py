"""A release: the bundle of approved sheets, with its manifest, its notes and its index."""
