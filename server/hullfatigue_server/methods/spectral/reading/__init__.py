"""From the fields of a request to the values of the calculation, with every check of the input."""
