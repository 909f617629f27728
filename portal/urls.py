from django.urls import include, path

from portal.dashboard import dashboard
from portal.health import health

urlpatterns = [
    path("", dashboard, name="dashboard"),
    path("health", health, name="health"),
    path("", include("amendments.urls")),
    path("", include("amendments.rulebook.urls")),
    path("", include("amendments.checks.urls")),
    path("", include("amendments.circulars.urls")),
    path("", include("amendments.contracts.urls")),
    path("", include("amendments.corporate_actions.urls")),
    path("", include("amendments.editor.urls")),
    path("", include("amendments.imports.urls")),
    path("", include("amendments.late_delivery.urls")),
    path("", include("amendments.market_data.urls")),
    path("", include("amendments.members.urls")),
    path("", include("portal.accounts.urls")),
    path("", include("portal.api.urls")),
    path("", include("portal.audit.urls")),
    path("", include("portal.search.urls")),
    path("", include("portal.submissions.urls")),
]

handler400 = "portal.errors.bad_request"
handler404 = "portal.errors.not_found"
