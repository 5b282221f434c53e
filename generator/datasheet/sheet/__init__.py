"""Every word and cell of a sheet or a catalog, decided once for all formats."""
