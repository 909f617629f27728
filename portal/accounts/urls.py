from allauth.account import urls as allauth
from allauth.account.views import LoginView
from django.conf import settings
from django.urls import include, path
from django.views.generic import RedirectView
from django.views.i18n import set_language

from portal.accounts import views

# Left out: managing one's own addresses, since the provider's sign-in trusts them, and codes by mail.
ALLAUTH_ROUTES = {
    "account_logout",
    "account_inactive",
    "account_signup",  # says that there is none; allauth's other pages reverse it
    "account_reauthenticate",
    "account_change_password",
    "account_set_password",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}
provider = settings.PORTAL_OIDC_NAME if settings.PORTAL_OIDC_URL else ""

urlpatterns = [
    path("accounts/", RedirectView.as_view(pattern_name="account")),
    path("accounts/login/", LoginView.as_view(extra_context={"provider": provider}), name="account_login"),
    path("accounts/", include([route for route in allauth.urlpatterns if route.name in ALLAUTH_ROUTES])),
    path("accounts/2fa/", include("allauth.mfa.urls")),
    path("accounts/language/", set_language, name="set_language"),
    path("accounts/first/<token>/", views.first_administrator, name="first-administrator"),
    path("account/", views.account, name="account"),
    path("people/", views.people_list, name="people"),
    path("people/invite/", views.invite, name="invite"),
    path("people/<int:pk>/", views.person_page, name="person"),
    path("people/<int:pk>/invite/", views.invite_again, name="invite-again"),
    path("people/<int:pk>/deactivate/", views.set_active, {"active": False}, name="deactivate"),
    path("people/<int:pk>/reactivate/", views.set_active, {"active": True}, name="reactivate"),
    path("people/<int:pk>/reset-second-factor/", views.reset_second_factor, name="reset-second-factor"),
]
if provider:
    urlpatterns.append(path("accounts/oidc/", include("portal.accounts.oidc")))
