import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import amendments.circulars.models
import products.clock
import products.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("amendments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Letterhead",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name of the exchange")),
                ("place", models.CharField(max_length=120, verbose_name="place")),
                ("logo", models.BinaryField(default=bytes)),
                ("contact", models.CharField(blank=True, max_length=200, verbose_name="contact")),
                ("authoriser", models.CharField(blank=True, max_length=200, verbose_name="authorised by")),
                (
                    "signatories",
                    models.TextField(blank=True, help_text="One to a line.", verbose_name="signatories"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Rendering",
            fields=[
                ("content", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("sha256", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Circular",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "series",
                    models.CharField(
                        blank=True,
                        choices=[("", "Circular"), ("CA", "Corporate action notice")],
                        max_length=4,
                        verbose_name="series",
                    ),
                ),
                ("title", products.fields.TranslatedField(blank=True, default=dict, verbose_name="title")),
                (
                    "summary",
                    products.fields.TranslatedField(blank=True, default=dict, verbose_name="summary"),
                ),
                ("body", products.fields.TranslatedField(blank=True, default=dict, verbose_name="text")),
                ("recipients", models.JSONField(default=amendments.circulars.models.all_categories)),
                ("authoriser", models.CharField(blank=True, max_length=200, verbose_name="authorised by")),
                ("contact", models.CharField(blank=True, max_length=200, verbose_name="contact")),
                (
                    "signatories",
                    models.TextField(
                        blank=True,
                        help_text="One to a line, for the German form.",
                        verbose_name="signatories",
                    ),
                ),
                ("high_priority", models.BooleanField(default=False, verbose_name="high priority")),
                ("action_required", models.BooleanField(default=False, verbose_name="action required")),
                (
                    "whole_tables",
                    models.BooleanField(default=False, verbose_name="print changed annexes whole"),
                ),
                ("created_at", models.DateTimeField(default=products.clock.now)),
                ("number", models.CharField(blank=True, max_length=20)),
                ("date", models.DateField(null=True)),
                ("seals", models.JSONField(default=list)),
                ("published_at", models.DateTimeField(null=True)),
                (
                    "amendments",
                    models.ManyToManyField(blank=True, related_name="circulars", to="amendments.amendment"),
                ),
                (
                    "motion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="circulars",
                        to="amendments.motion",
                    ),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "series",
                    models.CharField(
                        blank=True,
                        choices=[("", "Circular"), ("CA", "Corporate action notice")],
                        max_length=4,
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("last", models.PositiveIntegerField(default=0)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("series", "year"), name="one_counter")],
            },
        ),
        migrations.CreateModel(
            name="FrozenFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("language", models.CharField(blank=True, max_length=10)),
                ("ending", models.CharField(max_length=4)),
                ("sha256", models.CharField(max_length=64)),
                (
                    "circular",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="files",
                        to="circulars.circular",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="circular",
            constraint=models.UniqueConstraint(
                condition=models.Q(("number", ""), _negated=True), fields=("number",), name="one_per_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="frozenfile",
            constraint=models.UniqueConstraint(
                fields=("circular", "language", "ending"), name="one_file_each"
            ),
        ),
    ]
