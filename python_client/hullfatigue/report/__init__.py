"""What people and programs read: a result as a table or as JSON."""
