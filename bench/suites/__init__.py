"""The benchmark suites, one to a module."""
