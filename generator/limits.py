"""The most that torquesheet accepts. docs/files.md states these limits for users."""

MB = 1024 * 1024

TOML_BYTES = 1 * MB  # also templates
TOML_VALUES = 20_000
RECORD_SCALE = 50  # a record keeps every revision, so it may be this many times as large
NESTING = 16  # levels of TOML
SHEET_BYTES = 20 * MB  # a list, or a sheet to import or verify
ORDER_BYTES = 200_000  # of an order's text, as UTF-8
ORDER_ITEMS = 2_000
UNPACKED_BYTES = 200 * MB  # a workbook's parts
CELLS = 2_000_000  # that a workbook's tabs reach over, filled or not
PAGES = 100  # of a PDF
PAGES_OF_OURS = 30_000  # a catalog is as long as its project
PAGE_BYTES = 1 * MB  # of drawing; a page of ours has about 30 kB
TAGS = 150_000  # of a web page; a sheet of ours has 500
LOGO_BYTES = 5 * MB
LOGO_PIXELS = 16_000_000
MATERIALS = 10_000
COLUMNS = 200  # in a tab
EXCEL_ROWS = 1_048_576
SIZES = 500
CONDITIONS = 8
BANDS = 8
ALIASES = 50
PROBLEMS_A_FILE = 500

# The lengths of texts, in characters.
TEXT = 5_000
CAUTION = 1_000  # every page repeats it, in a box
REASON = 1_000  # for a revision; it stands above the sheet's name
HEADING = 400  # text that every page repeats must leave room for the rows
LABEL = 120
