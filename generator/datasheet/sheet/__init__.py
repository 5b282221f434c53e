"""Every word and cell of a sheet, decided once for all formats, with the brand that it bears."""
