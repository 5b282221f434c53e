"""The trade's words and spellings, and how a line of text is cut into them."""
