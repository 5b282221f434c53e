"""One request, from its options to its files: build, approve, import, release and init."""
