from django.core.wsgi import get_wsgi_application

application = get_wsgi_application()

from portal.warming import warm_up  # noqa: E402 (it needs Django set up)

warm_up()
