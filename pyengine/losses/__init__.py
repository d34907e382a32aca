"""What the insurer may have to pay: claim sizes, claim counts and the groups of a book."""
