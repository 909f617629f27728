from importlib import import_module

from django.apps import AppConfig
from django.urls import register_converter
from django.utils.module_loading import autodiscover_modules


class AmendmentsConfig(AppConfig):
    name = "amendments"

    def ready(self) -> None:
        from amendments.web.converters import KindConverter

        register_converter(KindConverter, "kind")
        # Every process must know every kind of job, not only those whose pages it has served.
        import_module("amendments.workflow.notify")
        for module in ("drafting.reasons", "workflow.attaching", "workflow.reviewers"):
            import_module(f"amendments.{module}")  # a worker prints the words for their actions too
        autodiscover_modules("jobs")
        autodiscover_modules("deciding")
