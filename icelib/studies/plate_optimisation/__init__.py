"""The safe and the cheapest thickness of bow plating (Brown 1993, chapter 4)."""
