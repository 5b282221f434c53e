"""Alloy lists: one material a row, read as a person sees it, or with the doubt named."""
