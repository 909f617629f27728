from django.db import migrations, models


def markup(default: int) -> "models.PositiveSmallIntegerField[int, int]":
    return models.PositiveSmallIntegerField(default=default, verbose_name="format of the text")


class Migration(migrations.Migration):
    """The rows there are keep their text as it is, and say that it is in format 1."""

    dependencies = [("rulebook", "0002_constraints")]

    operations = [
        migrations.AddField("provision", "markup", markup(1)),
        migrations.AddField("historicalprovision", "markup", markup(1)),
        migrations.AlterField("provision", "markup", markup(2)),
        migrations.AlterField("historicalprovision", "markup", markup(2)),
    ]
