import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pecanclaims.settings")
application = get_wsgi_application()

from pecanclaims.queues.tallies import TALLY_ROWS  # noqa: E402 (its models need the apps loaded)

TALLY_ROWS.apart = True
