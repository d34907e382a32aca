"""The product's version, which every run record quotes."""

VERSION = "1.0.0"
