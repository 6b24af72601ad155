"""The one layer under every reader of tables: rows of cells from text or a workbook, their labels and numbers."""
