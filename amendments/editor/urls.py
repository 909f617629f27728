from django.urls import path

from amendments.editor.views import data, findings, pasting, record, text

urlpatterns = [
    path("amendments/<reference>/provisions/<key>/wording/", text.save, name="save-wording"),
    path("amendments/<reference>/provisions/<key>/translated/", text.confirm, name="confirm-translation"),
    path("amendments/<reference>/provisions/<key>/citable/", text.citable, name="citable"),
    path("amendments/<reference>/showable/", data.showable, name="showable"),
    path("amendments/<reference>/text-findings/", findings.findings, name="text-findings"),
    path("amendments/<reference>/references/update/", findings.update, name="update-references"),
    path("amendments/<reference>/provisions/<key>/versions/", record.versions, name="provision-versions"),
    path("amendments/<reference>/provisions/<key>/reason/", record.reason, name="provision-reason"),
    path("amendments/<reference>/provisions/<key>/divide/", pasting.divide, name="make-provisions"),
    path("editor/paste/", pasting.read, name="read-clipboard"),
    path("editor/formula/", text.formula, name="draw-formula"),
]
