from django.urls import path

from amendments.rulebook.views import amending, editor, history, offer, outline, reading, structure

urlpatterns = [
    path("rulebook/", reading.rulebook, name="rulebook"),
    path("rulebook/<slug:code>/", reading.rulebook, name="document"),
    path("amend/", amending.amend, name="amend"),
    path("amendments/<reference>/text/", reading.draft_rulebook, name="draft-rulebook"),
    path("amendments/<reference>/text/<slug:code>/", reading.draft_rulebook, name="draft-document"),
    path("amendments/<reference>/text/<slug:code>/insert/", structure.insert, name="insert-provision"),
    path("amendments/<reference>/text/<slug:code>/outline/", outline.restructure, name="restructure"),
    path("amendments/<reference>/destinations/", outline.destinations, name="destinations"),
    path("amendments/<reference>/provisions/<key>/", editor.edit_provision, name="edit-provision"),
    path("amendments/<reference>/provisions/<key>/text/", editor.open_in_text, name="provision-in-text"),
    path("amendments/<reference>/provisions/<key>/structure/", structure.rearrange, name="rearrange"),
    path(
        "amendments/<reference>/provisions/<key>/history/",
        history.provision_history,
        name="provision-history",
    ),
    path("amendments/<reference>/references/", offer.references, name="draft-references"),
    path("amendments/<reference>/replace/", editor.replace, name="replace"),
]
