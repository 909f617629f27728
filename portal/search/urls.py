from django.urls import path

from portal.search import public, views

urlpatterns = [
    path("search/", views.results, name="search"),
    path("public/search/", public.results, name="public-search"),
]
