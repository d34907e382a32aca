"""The sheets: declaring, reading and checking the inputs, and laying out the results."""
