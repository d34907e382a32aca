"""Installs the add-in for one user, removes it, and finds out why it does not work."""
