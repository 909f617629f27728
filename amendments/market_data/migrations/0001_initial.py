import django.core.validators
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
            name="Dividend",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("underlying", products.fields.CodeField(max_length=20, verbose_name="underlying")),
                ("ex_date", models.DateField(verbose_name="ex-date")),
                (
                    "amount",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="For scrip, the issuer's figure if there is one.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="gross amount",
                    ),
                ),
                (
                    "currency",
                    products.fields.CodeField(
                        max_length=3, validators=[products.fields.validate_currency], verbose_name="currency"
                    ),
                ),
                ("pay_date", models.DateField(blank=True, null=True, verbose_name="payout date")),
                ("special", models.BooleanField(default=False, verbose_name="special dividend")),
                (
                    "form",
                    models.CharField(
                        choices=[
                            ("cash", "Cash"),
                            ("choice", "Cash or shares, by choice"),
                            ("scrip", "Scrip"),
                        ],
                        default="cash",
                        max_length=10,
                        verbose_name="paid in",
                    ),
                ),
                (
                    "scrip_ratio",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="new shares per share",
                    ),
                ),
                (
                    "price_before",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="price before the ex-day",
                    ),
                ),
                (
                    "issuer_rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Contract currency per unit of the dividend's.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="issuer's exchange rate",
                    ),
                ),
                (
                    "clearing_rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="clearing house's exchange rate",
                    ),
                ),
                (
                    "paid",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="amount paid, if it differs",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
            ],
            options={
                "verbose_name": "dividend",
                "verbose_name_plural": "dividends",
                "ordering": ["-ex_date", "underlying", "special"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("underlying", "ex_date", "special"), name="one_dividend_a_day"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDividend",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("underlying", products.fields.CodeField(max_length=20, verbose_name="underlying")),
                ("ex_date", models.DateField(verbose_name="ex-date")),
                (
                    "amount",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="For scrip, the issuer's figure if there is one.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="gross amount",
                    ),
                ),
                (
                    "currency",
                    products.fields.CodeField(
                        max_length=3, validators=[products.fields.validate_currency], verbose_name="currency"
                    ),
                ),
                ("pay_date", models.DateField(blank=True, null=True, verbose_name="payout date")),
                ("special", models.BooleanField(default=False, verbose_name="special dividend")),
                (
                    "form",
                    models.CharField(
                        choices=[
                            ("cash", "Cash"),
                            ("choice", "Cash or shares, by choice"),
                            ("scrip", "Scrip"),
                        ],
                        default="cash",
                        max_length=10,
                        verbose_name="paid in",
                    ),
                ),
                (
                    "scrip_ratio",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="new shares per share",
                    ),
                ),
                (
                    "price_before",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="price before the ex-day",
                    ),
                ),
                (
                    "issuer_rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Contract currency per unit of the dividend's.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="issuer's exchange rate",
                    ),
                ),
                (
                    "clearing_rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="clearing house's exchange rate",
                    ),
                ),
                (
                    "paid",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="amount paid, if it differs",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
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
                "verbose_name": "historical dividend",
                "verbose_name_plural": "historical dividends",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPrice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("day", models.DateField(verbose_name="date")),
                (
                    "code",
                    products.fields.CodeField(
                        help_text="For a settlement price, the future's product ID.",
                        max_length=20,
                        verbose_name="underlying or product ID",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("close", "Closing price"),
                            ("official", "Official price"),
                            ("vwap", "Volume-weighted average price"),
                            ("settlement", "Settlement price"),
                        ],
                        default="close",
                        max_length=12,
                        verbose_name="kind of price",
                    ),
                ),
                (
                    "month",
                    models.CharField(
                        blank=True,
                        help_text="For a settlement price: 2009-06.",
                        max_length=7,
                        verbose_name="contract month",
                    ),
                ),
                (
                    "price",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="price",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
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
                "verbose_name": "historical price",
                "verbose_name_plural": "historical prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Price",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(verbose_name="date")),
                (
                    "code",
                    products.fields.CodeField(
                        help_text="For a settlement price, the future's product ID.",
                        max_length=20,
                        verbose_name="underlying or product ID",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("close", "Closing price"),
                            ("official", "Official price"),
                            ("vwap", "Volume-weighted average price"),
                            ("settlement", "Settlement price"),
                        ],
                        default="close",
                        max_length=12,
                        verbose_name="kind of price",
                    ),
                ),
                (
                    "month",
                    models.CharField(
                        blank=True,
                        help_text="For a settlement price: 2009-06.",
                        max_length=7,
                        verbose_name="contract month",
                    ),
                ),
                (
                    "price",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="price",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
            ],
            options={
                "verbose_name": "price",
                "verbose_name_plural": "prices",
                "ordering": ["-day", "code", "basis", "month"],
                "indexes": [models.Index(fields=["-day", "code"], name="price_by_day")],
                "constraints": [
                    models.UniqueConstraint(fields=("code", "day", "basis", "month"), name="one_price_a_day")
                ],
            },
        ),
    ]
