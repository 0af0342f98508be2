"""The forms of logging in, of users and of the company."""
