from django.urls import path

from amendments.members import product_pages, public, public_reader, views

urlpatterns = [
    path("members/", views.contacts, name="members"),
    path("members/new/", views.edit_contact, name="add-contact"),
    path("members/<int:pk>/", views.edit_contact, name="edit-contact"),
    path("circulars/<int:pk>/deliveries/", views.deliveries, name="deliveries"),
    path("circulars/<int:pk>/deliveries/send/", views.send_again, name="resend"),
    path("circulars/<int:pk>/deliveries/<int:delivery>/send/", views.send_again, name="resend"),
    path(
        "circulars/<int:pk>/deliveries/undelivered/send/", views.send_undelivered, name="resend-undelivered"
    ),
    path("public/", public.archive, name="public"),
    path("public/feed.atom", public.feed, name="public-feed"),
    path("public/families/<slug:family>/feed.atom", public.feed, name="public-family-feed"),
    path("public/products/", product_pages.products, name="public-products"),
    path("public/products/<str:key>/", product_pages.product, name="public-product"),
    path("public/expiries.ics", product_pages.expiries, name="public-expiries"),
    path("public/circulars/<slug:number>/", public.circular, name="public-circular"),
    path("public/circulars/<slug:number>/files/<str:name>", public.enclosure, name="public-enclosure"),
    path("public/circulars/<slug:number>.<slug:ending>", public.file, name="public-file"),
    path("public/rulebook/", public.rulebook, name="public-rulebook"),
    path("public/rulebook/<slug:code>/", public.rulebook, name="public-document"),
    path("public/rulebook/<slug:code>.pdf", public_reader.consolidated, name="public-consolidated"),
    path("public/provisions/<key>/", public_reader.provision, name="public-provision"),
    path("public/dates/", public_reader.dates, name="public-dates"),
    path("public/compare/", public_reader.compare, name="public-compare"),
]
