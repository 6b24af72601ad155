"""What every layer needs of the contract: its descriptors, its messages with their arrays, and its notices."""
