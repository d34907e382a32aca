"""The VBA as text, in a package so that it is installed. A .vba file is code for a module that the build makes."""
