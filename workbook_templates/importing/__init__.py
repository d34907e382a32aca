"""Turns a user's own file (a claims extract, a continuance table, a pool's history) into Cedent's input tables."""
