"""Everything is set through environment variables; docs/configuration.md lists them."""

import os
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONE, SELF
from django.http.request import split_domain_port

from portal import connections, environment
from portal.accounts.settings import *  # noqa: F403
from portal.accounts.settings import ACCOUNT_APPS, ACCOUNT_MIDDLEWARE
from portal.mail_settings import mail_settings
from portal.secret import stored_secret
from portal.storage.address import file_storage

django_stubs_ext.monkeypatch()
BASE_DIR = Path(__file__).resolve().parent.parent

PORTAL_DATA = environment.folder("PORTAL_DATA", ".data")
DEFAULT_PORTAL_URL = "http://127.0.0.1:8000"
PORTAL_URL = environment.site_address("PORTAL_URL", DEFAULT_PORTAL_URL)
PORTAL_LANGUAGES = environment.languages("PORTAL_LANGUAGES", "en,de")
PORTAL_APPROVALS = environment.whole_number("PORTAL_APPROVALS", 1, least=1)
PORTAL_SECOND_PERSON = environment.flag("PORTAL_SECOND_PERSON")
PORTAL_PUBLIC = environment.flag("PORTAL_PUBLIC")
PORTAL_MAIL_MEGABYTES = environment.whole_number("PORTAL_MAIL_MEGABYTES", 10)
PORTAL_TAGGED_ROWS = environment.whole_number("PORTAL_TAGGED_ROWS", 500)
PORTAL_JOB_LEASE = environment.seconds("PORTAL_JOB_LEASE", 60)
PORTAL_SWEEP = environment.seconds("PORTAL_SWEEP", 60)

STORAGES = {
    "default": file_storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

DEBUG = environment.flag("DEBUG")
SECRET_KEY = os.environ.get("SECRET_KEY") or stored_secret(PORTAL_DATA / "secret_key")
_site = urlsplit(PORTAL_URL)
_host, _port = split_domain_port(_site.netloc)
ALLOWED_HOSTS = [_host, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [PORTAL_URL]
CSRF_FAILURE_VIEW = "portal.submissions.holding.csrf_failure"
# The portal speaks no TLS itself, so an https address means that a proxy stands in front.
ALLAUTH_TRUSTED_PROXY_COUNT = environment.whole_number("PORTAL_PROXIES", 1 if _site.scheme == "https" else 0)
if _site.scheme == "https":
    SECURE_SSL_HOST = _site.netloc  # the Host header may be the proxy's name for the portal
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}

INSTALLED_APPS = [
    "portal",
    "portal.accounts",
    "portal.api",
    "portal.audit",
    "portal.search",
    "portal.submissions",
    "products",
    "amendments",
    "amendments.rulebook",
    "amendments.checks",
    "amendments.circulars",
    "amendments.contracts",
    "amendments.corporate_actions",
    "amendments.editor",
    "amendments.imports",
    "amendments.late_delivery",
    "amendments.market_data",
    "amendments.members",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "django_prose_editor",
    "simple_history",
    *ACCOUNT_APPS,
]
MIDDLEWARE = [
    "portal.proxies.ForwardedForMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "portal.errors.WrongMethodMiddleware",
    "portal.submissions.holding.HoldingMiddleware",
    *ACCOUNT_MIDDLEWARE,
    "portal.submissions.once.OnceMiddleware",
    "portal.consistency.OneEditionMiddleware",
    "portal.storage.outage.StorageDownMiddleware",
]
ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"
FORM_RENDERER = "portal.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portal.navigation.frame",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "amendments.templatetags.rulebook",
                "portal.submissions.templatetags.submissions",
            ],
        },
    }
]
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
# A bulk edit posts a field for each selected row, and a provision may be very long.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 25 * 1024 * 1024

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # a handful of files: served from the package, with no collect step

DATABASES = {"default": connections.database(PORTAL_DATA / "portal.sqlite3")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = connections.redis_url()
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
if REDIS_URL:
    CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, float] = {
        **connections.REDIS_TIMEOUTS,
        "socket_keepalive": True,
        "max_retries": 0,  # of a sender; a worker reconnects for ever
    }
    CACHES = {
        "default": {
            "BACKEND": "portal.accounts.cache.RedisOrFiles",
            "LOCATION": REDIS_URL,
            "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
        }
    }
else:
    CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.1}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE = {"sweep": {"task": "amendments.sweep", "schedule": PORTAL_SWEEP}}
CELERY_BEAT_SCHEDULE_FILENAME = str(PORTAL_DATA / "beat-schedule")

_mail_url = connections.address("EMAIL_URL", "smtp+tls://user:password@host:587")
vars().update(mail_settings(_mail_url, PORTAL_DATA / "mail"))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = environment.sender("EMAIL_FROM", "rulebook@localhost")

TIME_ZONE = CELERY_TIMEZONE = environment.time_zone("PORTAL_TIME_ZONE", "Europe/Berlin")
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LOCALE_PATHS = [BASE_DIR / "portal" / "locale"]
FORMAT_MODULE_PATH = "portal.formats"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": environment.log_level("PORTAL_LOG_LEVEL", "WARNING")},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "fontTools": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
