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
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filename", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("table", models.CharField(max_length=40)),
                ("effective", models.DateField(null=True)),
                ("choices", models.JSONField(default=dict)),
                ("at", models.DateTimeField(default=products.clock.now)),
                ("imported_at", models.DateTimeField(null=True)),
                (
                    "amendment",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="amendments.amendment",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
    ]
