from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext

from products.rules.words import use_translator


class ProductsConfig(AppConfig):
    name = "products"

    def ready(self) -> None:
        use_translator(gettext)
        autodiscover_modules("declarations")
