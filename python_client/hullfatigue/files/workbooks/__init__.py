"""The cells of a spreadsheet, with one module for each format."""
