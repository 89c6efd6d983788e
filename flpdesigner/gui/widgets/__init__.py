"""What every view builds on: the theme, text, numbers and small widgets."""
