"""What a page answers if it needs a stored file while the storage is down."""

import logging

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from amendments.circulars.storage import StorageDown
from portal.errors import public_home

logger = logging.getLogger(__name__)


class StorageDownMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, StorageDown):
            return None
        logger.warning("%s %s: %s", request.method, request.path, error)
        page = render_to_string("503.html", {"reason": error, "public_home": public_home(request)})
        return HttpResponse(page, status=503, headers={"Retry-After": "60", "Cache-Control": "no-store"})
