"""The members: their contacts, the mail they get, and the public pages."""
