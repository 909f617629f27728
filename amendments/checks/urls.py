from django.urls import path

from amendments.checks import views

urlpatterns = [
    path("checks/", views.rulebook_checks, name="checks"),
    path("amendments/<reference>/checks/", views.amendment_checks, name="amendment-checks"),
]
