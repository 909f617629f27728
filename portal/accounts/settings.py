"""The settings for signing in."""

ACCOUNT_APPS: list[str] = []
ACCOUNT_MIDDLEWARE = ["portal.accounts.access.AccessMiddleware"]
LOGIN_URL = LOGOUT_REDIRECT_URL = "account_login"
LOGIN_REDIRECT_URL = "dashboard"
