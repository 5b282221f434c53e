"""The speed targets, each measured side by side with its yardstick. Run `make bench`."""
