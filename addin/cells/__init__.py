"""The RE_ functions that a user types into a cell."""
