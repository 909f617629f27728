import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import products.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, editable=False, max_length=100)),
                ("valid_from", models.DateField(editable=False)),
                ("valid_to", models.DateField(editable=False, null=True)),
                ("made_by", models.CharField(editable=False, max_length=20)),
                (
                    "code",
                    models.SlugField(
                        help_text="For example specifications.", max_length=40, verbose_name="key"
                    ),
                ),
                (
                    "title",
                    products.fields.TranslatedField(
                        default=dict, help_text="As other documents cite it.", verbose_name="title"
                    ),
                ),
                (
                    "mark",
                    models.CharField(
                        blank=True,
                        help_text="Printed in the header of every page.",
                        max_length=20,
                        verbose_name="document code",
                    ),
                ),
            ],
            options={
                "verbose_name": "document",
                "verbose_name_plural": "documents",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="document_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="document_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDocument",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("key", models.CharField(db_index=True, editable=False, max_length=100)),
                ("valid_from", models.DateField(editable=False)),
                ("valid_to", models.DateField(editable=False, null=True)),
                ("made_by", models.CharField(editable=False, max_length=20)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "code",
                    models.SlugField(
                        help_text="For example specifications.", max_length=40, verbose_name="key"
                    ),
                ),
                (
                    "title",
                    products.fields.TranslatedField(
                        default=dict, help_text="As other documents cite it.", verbose_name="title"
                    ),
                ),
                (
                    "mark",
                    models.CharField(
                        blank=True,
                        help_text="Printed in the header of every page.",
                        max_length=20,
                        verbose_name="document code",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical document",
                "verbose_name_plural": "historical documents",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalProvision",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("key", models.CharField(db_index=True, editable=False, max_length=100)),
                ("valid_from", models.DateField(editable=False)),
                ("valid_to", models.DateField(editable=False, null=True)),
                ("made_by", models.CharField(editable=False, max_length=20)),
                ("history_change_reason", models.TextField(null=True)),
                ("document", models.CharField(db_index=True, max_length=40, verbose_name="document")),
                ("parent", models.CharField(blank=True, max_length=100, verbose_name="stands under")),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("chapter", "Chapter"),
                            ("part", "Part"),
                            ("subpart", "Subpart"),
                            ("provision", "Provision"),
                            ("annex", "Annex"),
                        ],
                        default="provision",
                        max_length=10,
                        verbose_name="level",
                    ),
                ),
                ("number", models.CharField(db_index=True, max_length=30, verbose_name="number")),
                (
                    "heading",
                    products.fields.TranslatedField(blank=True, default=dict, verbose_name="heading"),
                ),
                ("body", products.fields.TranslatedField(blank=True, default=dict, verbose_name="text")),
                (
                    "table",
                    models.CharField(
                        blank=True,
                        choices=[("products", "Products and their groups"), ("hours", "Trading hours")],
                        max_length=10,
                        verbose_name="shows the table",
                    ),
                ),
                ("family", models.CharField(blank=True, max_length=40, verbose_name="of the family")),
                (
                    "outstanding",
                    products.fields.CodesField(blank=True, default=list, verbose_name="needs translation"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical provision",
                "verbose_name_plural": "historical provisions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Provision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, editable=False, max_length=100)),
                ("valid_from", models.DateField(editable=False)),
                ("valid_to", models.DateField(editable=False, null=True)),
                ("made_by", models.CharField(editable=False, max_length=20)),
                ("document", models.CharField(db_index=True, max_length=40, verbose_name="document")),
                ("parent", models.CharField(blank=True, max_length=100, verbose_name="stands under")),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("chapter", "Chapter"),
                            ("part", "Part"),
                            ("subpart", "Subpart"),
                            ("provision", "Provision"),
                            ("annex", "Annex"),
                        ],
                        default="provision",
                        max_length=10,
                        verbose_name="level",
                    ),
                ),
                ("number", models.CharField(db_index=True, max_length=30, verbose_name="number")),
                (
                    "heading",
                    products.fields.TranslatedField(blank=True, default=dict, verbose_name="heading"),
                ),
                ("body", products.fields.TranslatedField(blank=True, default=dict, verbose_name="text")),
                (
                    "table",
                    models.CharField(
                        blank=True,
                        choices=[("products", "Products and their groups"), ("hours", "Trading hours")],
                        max_length=10,
                        verbose_name="shows the table",
                    ),
                ),
                ("family", models.CharField(blank=True, max_length=40, verbose_name="of the family")),
                (
                    "outstanding",
                    products.fields.CodesField(blank=True, default=list, verbose_name="needs translation"),
                ),
            ],
            options={
                "verbose_name": "provision",
                "verbose_name_plural": "provisions",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="provision_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="provision_ends_after_start",
                    ),
                ],
            },
        ),
    ]
