from django.urls import path

from amendments.late_delivery.views import calculate

urlpatterns = [
    path("late-delivery/", calculate, {"question": "dividend"}, name="late-delivery"),
    path("late-delivery/offer/", calculate, {"question": "offer"}, name="offer-penalty"),
    path("late-delivery/buy-in/", calculate, {"question": "buy-in"}, name="buy-in"),
]
