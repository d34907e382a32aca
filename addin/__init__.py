"""The ways in: the ribbon, the cell functions and the command line."""
