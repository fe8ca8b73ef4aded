"""The report, as PDF or as self-contained HTML."""
