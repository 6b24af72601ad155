"""One module or package a rule book, built on `methods`."""
