"""The fixed words of our documents. `import` and `verify` find a sheet's parts by them.

The columns' heads are in engineering/columns.py, and every sentence is in templates/wording.j2.
"""

CAUTION_LABEL = "CAUTION"
SEE_CAUTION = f"see {CAUTION_LABEL} on its sheet"  # in an index
YIELD_LABEL = "Min Yield Strength (σy)"
OVER, UP_TO = "over", "up to"  # before the two ends of a band
TORQUE_TITLE = "Fastener Torque"  # after the UNS numbers
K_LABEL = "K value"
EQUATIONS_LABEL = "Equations"
UNAPPROVED_MARK = "†"

# The headings between the rows.
INCH_THREADS, METRIC_THREADS = "Inch threads", "Metric threads"
DIAMETERS = "Diameters"

# The line that tells of the review: `Revision 2, approved 2030-01-31 by NAME; replaces revision 1`.
REVISION, APPROVED, BY, REPLACES = "Revision", "approved", "by", "replaces revision"
REASON = "Reason for this revision"  # the next line, which gives it in quotation marks

# The parts of a catalog.
INDEX_HEADS = ("Alloy", "UNS", "Standard", "Min Yield", "K", "Status", "Revision")
COMPARISON, ALL_ROWS, LOOKUP_LISTS = "Comparison", "All rows", "Look-up lists"

# A schedule. Its first table has a row for each item and condition.
SCHEDULE_TITLE = "Torque Schedule"
ITEM_HEADS = ("Item", "As ordered", "Alloy", "Size", "Status")
SETTING_HEADS = ("Condition", "K")
PASS = "Pass"  # as in `Pass 1: 30% (ft-lbf)`
NO_LUBRICANT_STATED = "lubricant not stated"
NOTE_LABEL = "Note"  # before what was assumed about an item
NOT_COVERED = "Not covered"
NOT_COVERED_HEADS = ("Item", "As ordered", "Why there is no torque")
LOOKUP, INDEX, CONTENTS = "Look-up", "Index", "Contents"

# The heads of a catalog's own tables.
ALLOY, UNS, STANDARD, MIN_YIELD, K, STATUS = INDEX_HEADS[:6]
SIZE, CONDITION, TORQUE, PAGE = "Size", "Condition", "Torque", "Page"
LUBRICANT, IF_LUBRICATED, NOT_STATED = "Lubricant", "Lubricant, if lubricated", "not stated"
ALLOY_OR_UNS = "Alloy or UNS"
CHOICE_LIST, NOTICE_LIST = "Look-up: alloy or UNS", "Look-up: in place of a figure"
NOTHING = "–"  # what the look-up shows where it has no answer
