from django.urls import path

from amendments.imports.views import calendars, tables, text, text_parts, uploading

urlpatterns = [
    path("imports/", uploading.start, name="imports"),
    path("imports/tables/<int:pk>/", tables.table_preview, name="table-preview"),
    path("imports/text/<int:pk>/", text.text_preview, name="text-preview"),
    path("imports/text/<int:pk>/original/", text_parts.original, name="text-original"),
    path("imports/text/<int:pk>/picture/", text_parts.picture, name="text-picture"),
    path("imports/text/<int:pk>/words/", text_parts.words, name="text-words"),
    path("imports/calendars/", calendars.start, name="import-calendar"),
    path("imports/calendars/<int:pk>/", calendars.calendar_preview, name="calendar-preview"),
    path("exports/records/<kind:kind>.<slug:ending>", uploading.export_records, name="export-records"),
    path("exports/registers/<slug:name>.<slug:ending>", uploading.export_register, name="export-register"),
    path("amendments/<reference>/word/", uploading.export_draft_text, name="export-draft-text"),
]
