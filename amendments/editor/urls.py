from django.urls import path

from amendments.editor.views import text

urlpatterns = [
    path("amendments/<reference>/provisions/<key>/wording/", text.save, name="save-wording"),
    path("amendments/<reference>/provisions/<key>/translated/", text.confirm, name="confirm-translation"),
    path("editor/formula/", text.formula, name="draw-formula"),
]
