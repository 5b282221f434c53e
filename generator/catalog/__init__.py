"""All alloys in one document: what it says, and how each format draws it."""
