import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("amendments", "0001_initial"),
        ("circulars", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="member")),
                ("email", models.EmailField(max_length=254, unique=True, verbose_name="e-mail address")),
                (
                    "category",
                    models.CharField(
                        choices=[
                            ("clearing_member", "Clearing members"),
                            ("trading_member", "Trading members"),
                            ("vendor", "Vendors"),
                        ],
                        max_length=20,
                        verbose_name="category",
                    ),
                ),
                ("language", models.CharField(max_length=10, verbose_name="language")),
                ("active", models.BooleanField(default=True, verbose_name="receives circulars")),
            ],
            options={
                "ordering": ["name", "email"],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                ("language", models.CharField(max_length=10)),
                ("only_filed", models.BooleanField(default=False)),
                ("sent_at", models.DateTimeField(null=True)),
                ("refusal", models.TextField(blank=True)),
                (
                    "circular",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="circulars.circular",
                    ),
                ),
                (
                    "contact",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="members.contact",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="amendments.job",
                    ),
                ),
            ],
            options={
                "ordering": ["email", "pk"],
            },
        ),
    ]
