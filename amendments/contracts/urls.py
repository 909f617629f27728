from django.urls import path

from amendments.contracts import views

urlpatterns = [
    path("amendments/<reference>/impact/", views.impact, name="amendment-impact"),
    path("expiries/", views.expiry_calendar, name="expiry-calendar"),
    path("expiries/calendar.ics", views.expiry_calendar, {"ending": "ics"}, name="expiry-icalendar"),
    path("expiries/calendar.csv", views.expiry_calendar, {"ending": "csv"}, name="expiry-csv"),
    path("expiries/<key>/<contract>/", views.set_contract_dates, name="set-contract-dates"),
    path("dividends/settlement/<key>/", views.final_settlement, name="final-settlement"),
    path("dividends/settlement/<key>/restate/", views.restate_price, name="restate-price"),
]
