from django.urls import path

from portal.search import views

urlpatterns = [path("search/", views.results, name="search")]
