"""From the messages of a hull and a loading to a ship afloat."""
