"""Where the project is, what files may be called, and writing them safely."""
