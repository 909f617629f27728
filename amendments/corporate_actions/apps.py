from importlib import import_module

from django.apps import AppConfig


class CorporateActionsConfig(AppConfig):
    name = "amendments.corporate_actions"

    def ready(self) -> None:
        import_module(f"{self.name}.notice")
