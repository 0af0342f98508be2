"""The demo: made-up people and claims, entered through the same services as the pages."""
