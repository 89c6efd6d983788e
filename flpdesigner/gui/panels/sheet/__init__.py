"""What all tables share: typing, copy and paste, and mistakes shown where they were made."""
