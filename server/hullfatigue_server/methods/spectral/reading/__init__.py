"""From the fields of a request to the values of the calculation."""
