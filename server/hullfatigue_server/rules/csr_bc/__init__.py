"""IACS Common Structural Rules for Bulk Carriers, July 2010, as Madi (2012) applies them."""

EDITION = "IACS Common Structural Rules for Bulk Carriers, July 2010"
