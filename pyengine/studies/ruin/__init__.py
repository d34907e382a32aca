"""Ruin, capital and return over many years."""
