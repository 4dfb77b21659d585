"""Frames and circles on disk."""
