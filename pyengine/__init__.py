"""The mathematics of Cedent, and its public Python API."""
