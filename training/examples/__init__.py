"""From frames to the crops that the networks learn from."""
