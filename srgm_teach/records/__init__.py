"""Test records: the data type, the bundled data sets and reading a file."""
