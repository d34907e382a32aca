"""What calamine does not tell of a sheet: which cells hold errors, and how much memory reading it would take."""
