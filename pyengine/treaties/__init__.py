"""What a reinsurer offers: covers, proposals and the way a year is settled under them."""
