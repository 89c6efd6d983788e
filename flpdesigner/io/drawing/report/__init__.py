"""The pages of the PDF report: the one to decide from, the plans to scale, and the tables."""
