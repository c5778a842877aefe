"""The mean number of customers still in service, from which the last departure follows."""
