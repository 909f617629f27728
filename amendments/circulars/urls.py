from django.urls import URLPattern, path

from amendments.circulars.views import circulars, files, past


def _pages(prefix: str, name: str) -> list[URLPattern]:
    return [
        path(prefix, circulars.circular, name=name),
        path(f"{prefix}cover/", circulars.cover, name=f"{name}-cover"),
        path(f"{prefix}confirm/", circulars.confirm, name=f"{name}-confirm"),
        path(f"{prefix}approve/", circulars.approve, name=f"{name}-approve"),
        path(f"{prefix}publish/", circulars.publish, name=f"{name}-publish"),
        *(
            path(f"{prefix}{ending}/", circulars.preview, {"ending": ending}, name=f"{name}-{ending}")
            for ending in ("pdf", "docx")
        ),
    ]


urlpatterns = [
    path("circulars/", circulars.circular_list, name="circulars"),
    path("circulars/new/", circulars.cover, name="new-circular"),
    path("circulars/files/<int:pk>/", files.frozen, name="frozen-file"),
    *_pages("circulars/<int:pk>/", "circular"),
    path("circulars/<int:pk>/correct/", circulars.cover, {"aim": "correct"}, name="correct-circular"),
    path("circulars/<int:pk>/withdraw/", circulars.cover, {"aim": "withdraw"}, name="withdraw-circular"),
    path("circulars/<int:pk>/files/<str:name>", circulars.enclosure, name="circular-enclosure"),
    path("circulars/<int:pk>/delete/", circulars.delete, name="delete-circular"),
    *_pages("amendments/<reference>/circular/", "amendment-circular"),
    *_pages("amendments/<reference>/notices/<int:motion>/", "notice"),
    path("amendments/<reference>/release/", circulars.release, name="release"),
    path("amendments/<reference>/circular/sent/", past.sent, name="circular-sent"),
    path("circulars/<int:pk>/original/<slug:language>/", past.original, name="circular-original"),
    path("circulars/record/", past.record_several, name="record-circulars"),
    path("letterhead/", circulars.letterhead, name="letterhead"),
    path("letterhead/logo.png", circulars.logo, name="logo"),
    path("files/<slug:key>/", files.file, name="file"),
    path("files/<slug:key>/download/", files.fetch, name="fetch-file"),
    path("rulebook/<slug:code>/pdf/", files.consolidated, {"ending": "pdf"}, name="consolidated-pdf"),
    path("rulebook/<slug:code>/docx/", files.consolidated, {"ending": "docx"}, name="consolidated-docx"),
    path("compare/pdf/", files.comparison, name="comparison-file"),
]
