"""Users' definitions, alloy lists and brand files to validated values, or to placed mistakes."""
