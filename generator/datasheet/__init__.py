"""The whole pipeline, from a material's definition to its datasheet.

definitions/ -> engineering/ -> approval/ -> sheet/ -> formats/

The modules here are the work of the commands. A `Request` is read and checked into a `Plan`, which
yields the files.
"""
