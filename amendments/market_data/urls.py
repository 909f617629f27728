from django.urls import path

from amendments.market_data import views
from amendments.market_data.forms import DividendForm, PriceForm

urlpatterns = [
    path(f"{name}/{route}", view, {"form": form, "name": name}, name=f"{prefix}{name}")
    for name, form in (("prices", PriceForm), ("dividends", DividendForm))
    for route, view, prefix in (
        ("", views.entries, ""),
        ("new/", views.edit_entry, "enter-"),
        ("<int:pk>/", views.edit_entry, "edit-"),
    )
]
