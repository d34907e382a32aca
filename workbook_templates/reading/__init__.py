"""The one reader: files become grids of cells, cells become values, and a grid becomes the rows of a table."""
