from django.urls import path

from portal.api import v1, views

urlpatterns = [
    path("tokens/", views.tokens, name="api-tokens"),
    path("tokens/<int:pk>/revoke/", views.revoke, name="revoke-token"),
    path("api/v1/docs", views.docs, name="api-docs"),
    path("api/v1/openapi.json", v1.openapi, name="api-schema"),
    path("api/v1/", v1.routes()),
    path("api/<path:rest>", v1.unknown),
]
