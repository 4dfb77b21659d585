"""The two networks, and the file that holds them."""
