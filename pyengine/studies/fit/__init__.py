"""Fitting distributions and a tail to claims."""
