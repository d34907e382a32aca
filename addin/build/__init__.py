"""Builds cedent.xlam from text sources, on any system and without Excel."""

from addin.build.package import build_addin, built_version

__all__ = ["build_addin", "built_version"]
