import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import products.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("amendments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Acknowledgement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("finding", models.CharField(max_length=32)),
                ("subject", models.TextField()),
                ("message", models.TextField()),
                ("remark", models.TextField(blank=True)),
                ("at", models.DateTimeField(default=products.clock.now)),
                (
                    "amendment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acknowledgements",
                        to="amendments.amendment",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["at", "pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("amendment", "finding"), name="acknowledged_once")
                ],
            },
        ),
    ]
