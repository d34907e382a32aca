"""Proposals laid on a book: their prices, and the distribution of a year under each."""
