"""Losses, the training loop, and how a model is judged."""
