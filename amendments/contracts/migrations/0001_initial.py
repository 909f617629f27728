import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalListedContract",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("product", models.CharField(max_length=100)),
                ("month", models.CharField(max_length=7)),
                ("last_trading_day", models.DateField()),
                ("settlement_day", models.DateField()),
                ("size", models.CharField(blank=True, max_length=40)),
                ("version", models.PositiveSmallIntegerField()),
                ("listed_on", models.DateField()),
                ("retired_on", models.DateField(db_index=True, null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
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
                "verbose_name": "historical listed contract",
                "verbose_name_plural": "historical listed contracts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ListedContract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("product", models.CharField(max_length=100)),
                ("month", models.CharField(max_length=7)),
                ("last_trading_day", models.DateField()),
                ("settlement_day", models.DateField()),
                ("size", models.CharField(blank=True, max_length=40)),
                ("version", models.PositiveSmallIntegerField()),
                ("listed_on", models.DateField()),
                ("retired_on", models.DateField(db_index=True, null=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("retired_on", None)),
                        fields=("product", "month"),
                        name="listed_once",
                    )
                ],
            },
        ),
    ]
