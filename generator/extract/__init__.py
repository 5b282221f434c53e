"""Takes text and cells out of a file, whatever its format. It knows nothing of bolts."""
