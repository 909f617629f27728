from django.urls import path

from portal.audit import views

urlpatterns = [
    path("audit/", views.audit, name="audit"),
    path("audit/records/", views.find, name="audit-find"),
    path("audit/records/<kind:kind>/<key>/", views.record, name="audit-record"),
    path("audit/in-force/", views.in_force, name="audit-in-force"),
    path("audit/month/", views.month, name="audit-month"),
    path("audit/verification/", views.verification, name="verification"),
    path("audit/verification/start/", views.verify_now, name="verify"),
    path("amendments/<reference>/evidence/", views.evidence_pack, name="evidence-pack"),
]
