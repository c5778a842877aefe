"""What every model and every approximation offers, written once."""
