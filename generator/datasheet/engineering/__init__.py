"""The engineering: exact arithmetic, with no user files and no output.

Parsers here raise ValueError with a message for the user; their callers add the place.
"""
