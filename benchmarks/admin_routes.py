from django.contrib import admin
from django.urls import path

from benchmarks.visiting import PAST
from portal.urls import urlpatterns as portal_routes
from products.declarations import PRODUCT
from products.timeline import in_force_on


@admin.register(PRODUCT.model)
class ProductAdmin(admin.ModelAdmin):
    """The same rows, columns, filters, order and page size as the portal's list."""

    list_display, list_filter, search_fields = PRODUCT.columns, PRODUCT.filters, PRODUCT.search
    ordering, list_per_page = PRODUCT.ordering, 50

    def get_queryset(self, request):
        return super().get_queryset(request).filter(in_force_on(PAST))


# Under /accounts/, where the access middleware lets a view without a rule answer.
urlpatterns = [path("accounts/admin/", admin.site.urls), *portal_routes]
