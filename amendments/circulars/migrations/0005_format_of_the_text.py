"""Braces meant nothing in a cover. An unpublished one is respelled, and a published one says its format."""

from typing import Any

from django.db import migrations, models

from amendments.redline.formats import upgraded


def respell(apps: Any, schema_editor: Any) -> None:
    for cover in apps.get_model("circulars", "Circular").objects.filter(published_at=None):
        cover.summary = {code: upgraded(text) for code, text in cover.summary.items()}
        cover.body = {code: upgraded(text) for code, text in cover.body.items()}
        cover.markup = 2
        cover.save()
    for edit in apps.get_model("circulars", "CoverEdit").objects.all():
        for name, texts in edit.fields.items():
            if name.startswith(("summary_", "body_")):
                edit.fields[name] = [upgraded(text) for text in texts]
        edit.save()


class Migration(migrations.Migration):
    dependencies = [("circulars", "0004_earlier_cover_edits")]

    operations = [
        migrations.AddField("circular", "markup", models.PositiveSmallIntegerField(default=1)),
        migrations.AlterField("circular", "markup", models.PositiveSmallIntegerField(default=2)),
        migrations.RunPython(respell, migrations.RunPython.noop),
    ]
