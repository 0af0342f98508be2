"""The one settings file. Everything that varies comes from the environment: see docs/deployment.md."""

import secrets
from urllib.parse import urlsplit

import django_stubs_ext
from django.http.request import split_domain_port

from pecanclaims import environment

django_stubs_ext.monkeypatch()

ASSET_DIR = environment.ASSET_DIR
DATA_DIR = environment.data_dir()
# `cli` sets this for the commands that only read the files they are given.
STATELESS = environment.flag("STATELESS")
SECRET_KEY = secrets.token_urlsafe(50) if STATELESS else environment.secret_key(DATA_DIR)
DEBUG = environment.flag("DEBUG")

BASE_URL = environment.public_url()
ALLOWED_HOSTS = [split_domain_port(urlsplit(BASE_URL).netloc)[0], "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
# An https address means a proxy in front, which ends TLS and sets the X-Forwarded- headers.
BEHIND_PROXY = BASE_URL.startswith("https://")
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if BEHIND_PROXY else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_PROXY
SECURE_SSL_HOST = urlsplit(BASE_URL).netloc
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_PROXY else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_PROXY

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_filters",
    "ninja",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "django_otp.plugins.otp_static",
    "pecanclaims.core",
    "pecanclaims.core.operations",
    "pecanclaims.core.scans",
    "pecanclaims.core.signing",
    "pecanclaims.core.sso",
    "policies",
    "policies.grove_map",
    "appraisals",
    "appraisals.attachments",
    "appraisals.orchard",
    "certifications",
    "pecanclaims.workflow",
    "pecanclaims.workflow.payments",
    "pecanclaims.queues",
    "pecanclaims.queues.inbox",
    "pecanclaims.imports",
    "pecanclaims.exports",
    "pecanclaims.api",
    "pecanclaims.demo",
]

MIDDLEWARE = [
    "pecanclaims.core.operations.middleware.health",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "pecanclaims.core.operations.middleware.request_log",
    "pecanclaims.core.operations.middleware.private_headers",
    "pecanclaims.core.operations.middleware.client_address",
    "pecanclaims.core.operations.middleware.size_limit",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "pecanclaims.core.operations.viewer.file_viewer",
    "pecanclaims.core.accounts.middleware.GateMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "pecanclaims.urls"
# The app is served at the root of its host, so no header may give its addresses a prefix.
FORCE_SCRIPT_NAME = ""
WSGI_APPLICATION = "pecanclaims.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "pecanclaims.core.templatetags.pecan"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
CRISPY_FAIL_SILENTLY = False

DATABASES = {
    "default": {"ENGINE": "django.db.backends.dummy"} if STATELESS else environment.database(DATA_DIR)
}
DEMO_FILE = environment.demo_file(DATA_DIR, DATABASES["default"]["ENGINE"])
DEMO = not STATELESS and DEMO_FILE.is_file()
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "core.User"
ACCOUNT_HOOKS = "pecanclaims.account_hooks.Hooks"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
OIDC_ISSUER = environment.sign_on_issuer()
if OIDC_ISSUER:
    AUTHENTICATION_BACKENDS.insert(0, "pecanclaims.core.sso.backend.Backend")
PASSWORD_LOGIN = not environment.flag("OIDC_ONLY")
OIDC_RP_CLIENT_ID = environment.variable("OIDC_CLIENT_ID")
OIDC_RP_CLIENT_SECRET = environment.variable("OIDC_CLIENT_SECRET")
OIDC_VERIFIED_CLAIM = environment.variable("OIDC_VERIFIED_CLAIM", "email_verified")
OIDC_RP_SIGN_ALGO = "RS256"
OIDC_USE_PKCE = True
OIDC_TIMEOUT = 10
OIDC_AUTHENTICATION_CALLBACK_URL = "sso:callback"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "accounts:login"
CSRF_FAILURE_VIEW = "pecanclaims.core.accounts.views.expired.csrf_failure"
AXES_HANDLER = "pecanclaims.core.accounts.lockout.Handler"
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

# Room for the largest grid, a unit's PAW, and for a day's offline tally sent at once.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 2**20
# A whole request, files included. Each upload field has a lower limit of its own, with a better message.
MAX_REQUEST_BYTES = 2**30

DEFAULT_FROM_EMAIL = environment.variable("FROM_EMAIL", "Pecan Claims <claims@localhost>")
globals().update(environment.email())
TIME_ZONE = environment.time_zone()
USE_TZ = True
USE_I18N = False

# Served from where they lie, and revalidated on each use: nothing to collect, and nothing to go stale.
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSET_DIR / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0
MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    "default": environment.file_storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "pecanclaims.core.operations.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "pecanclaims": {"level": "INFO"},
        "django": {"handlers": [], "level": "WARNING"},
        # These name addresses and users. The request's own line already gives its route and status.
        "django.request": {"level": "ERROR"},
        "axes": {"level": "ERROR"},
    },
}
