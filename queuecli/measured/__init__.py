"""Readers for delimited files as people save them."""
