"""The commands import and verify: they read a finished sheet back, and judge it."""
