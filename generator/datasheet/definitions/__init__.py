"""Turns users' definitions and lists of alloys into materials, or into placed mistakes."""
