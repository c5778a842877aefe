"""Inversion, roots, quadrature and special functions. Nothing here knows about queues."""
