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
            name="BuyInRules",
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
                    "auctions",
                    products.fields.CodesField(
                        default=list,
                        help_text="Separate several with spaces.",
                        verbose_name="auctions on days",
                    ),
                ),
                (
                    "cash_from",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="cash settlement from day",
                    ),
                ),
                (
                    "cash_until",
                    models.PositiveSmallIntegerField(
                        default=36,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="cash settlement until day",
                    ),
                ),
                (
                    "repeat_auction",
                    models.PositiveSmallIntegerField(
                        default=37,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="further auction on day",
                    ),
                ),
                (
                    "repeat_cash_from",
                    models.PositiveSmallIntegerField(
                        default=40,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="further cash settlement from day",
                    ),
                ),
                (
                    "repeat_cash_until",
                    models.PositiveSmallIntegerField(
                        default=46,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="further cash settlement until day",
                    ),
                ),
                (
                    "repeat_every",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="these repeat every (days)",
                    ),
                ),
                (
                    "premium",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="premium on the settlement price (%)",
                    ),
                ),
                (
                    "auction_fee",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_percentage],
                        verbose_name="auction fee (%)",
                    ),
                ),
                (
                    "default_fee",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_percentage],
                        verbose_name="default fee a day (%)",
                    ),
                ),
                (
                    "stated_in",
                    models.CharField(
                        blank=True,
                        help_text="The provision that states this, so that the two are amended together.",
                        max_length=100,
                        verbose_name="stated in",
                    ),
                ),
            ],
            options={
                "verbose_name": "buy-in rules",
                "verbose_name_plural": "buy-in rules",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="buyinrules_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="buyinrules_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CurrencyLimits",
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
                    "currency",
                    products.fields.CodeField(
                        max_length=3, validators=[products.fields.validate_currency], verbose_name="currency"
                    ),
                ),
                (
                    "threshold",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="penalties charged from",
                    ),
                ),
                (
                    "fee_floor",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="auction fee at least",
                    ),
                ),
                (
                    "fee_cap",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="auction fee at most",
                    ),
                ),
                (
                    "stated_in",
                    models.CharField(
                        blank=True,
                        help_text="The provision that states this, so that the two are amended together.",
                        max_length=100,
                        verbose_name="stated in",
                    ),
                ),
            ],
            options={
                "verbose_name": "thresholds and fee limits",
                "verbose_name_plural": "thresholds and fee limits",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="currencylimits_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="currencylimits_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBuyInRules",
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
                    "auctions",
                    products.fields.CodesField(
                        default=list,
                        help_text="Separate several with spaces.",
                        verbose_name="auctions on days",
                    ),
                ),
                (
                    "cash_from",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="cash settlement from day",
                    ),
                ),
                (
                    "cash_until",
                    models.PositiveSmallIntegerField(
                        default=36,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="cash settlement until day",
                    ),
                ),
                (
                    "repeat_auction",
                    models.PositiveSmallIntegerField(
                        default=37,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="further auction on day",
                    ),
                ),
                (
                    "repeat_cash_from",
                    models.PositiveSmallIntegerField(
                        default=40,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="further cash settlement from day",
                    ),
                ),
                (
                    "repeat_cash_until",
                    models.PositiveSmallIntegerField(
                        default=46,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="further cash settlement until day",
                    ),
                ),
                (
                    "repeat_every",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(250),
                        ],
                        verbose_name="these repeat every (days)",
                    ),
                ),
                (
                    "premium",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="premium on the settlement price (%)",
                    ),
                ),
                (
                    "auction_fee",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_percentage],
                        verbose_name="auction fee (%)",
                    ),
                ),
                (
                    "default_fee",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_percentage],
                        verbose_name="default fee a day (%)",
                    ),
                ),
                (
                    "stated_in",
                    models.CharField(
                        blank=True,
                        help_text="The provision that states this, so that the two are amended together.",
                        max_length=100,
                        verbose_name="stated in",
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
                "verbose_name": "historical buy-in rules",
                "verbose_name_plural": "historical buy-in rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCurrencyLimits",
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
                    "currency",
                    products.fields.CodeField(
                        max_length=3, validators=[products.fields.validate_currency], verbose_name="currency"
                    ),
                ),
                (
                    "threshold",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="penalties charged from",
                    ),
                ),
                (
                    "fee_floor",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="auction fee at least",
                    ),
                ),
                (
                    "fee_cap",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="auction fee at most",
                    ),
                ),
                (
                    "stated_in",
                    models.CharField(
                        blank=True,
                        help_text="The provision that states this, so that the two are amended together.",
                        max_length=100,
                        verbose_name="stated in",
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
                "verbose_name": "historical thresholds and fee limits",
                "verbose_name_plural": "historical thresholds and fee limits",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPenalty",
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
                    "occasion",
                    models.CharField(
                        choices=[("dividend", "Dividend penalty"), ("offer", "Offer penalty")],
                        max_length=10,
                        verbose_name="penalty",
                    ),
                ),
                (
                    "shares",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Codes of underlyings. Leave empty for all.",
                        verbose_name="shares in scope",
                    ),
                ),
                (
                    "tax_rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="For the dividend penalty.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="tax withheld (%)",
                    ),
                ),
                (
                    "stated_in",
                    models.CharField(
                        blank=True,
                        help_text="The provision that states this, so that the two are amended together.",
                        max_length=100,
                        verbose_name="stated in",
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
                "verbose_name": "historical late delivery penalty",
                "verbose_name_plural": "historical late delivery penalties",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWaiver",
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
                    "shares",
                    products.fields.CodesField(
                        default=list, help_text="Codes of underlyings.", verbose_name="shares"
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("grounds", products.fields.TranslatedField(default=dict, verbose_name="grounds")),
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
                "verbose_name": "historical waiver of penalties",
                "verbose_name_plural": "historical waivers of penalties",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Penalty",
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
                    "occasion",
                    models.CharField(
                        choices=[("dividend", "Dividend penalty"), ("offer", "Offer penalty")],
                        max_length=10,
                        verbose_name="penalty",
                    ),
                ),
                (
                    "shares",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Codes of underlyings. Leave empty for all.",
                        verbose_name="shares in scope",
                    ),
                ),
                (
                    "tax_rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="For the dividend penalty.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="tax withheld (%)",
                    ),
                ),
                (
                    "stated_in",
                    models.CharField(
                        blank=True,
                        help_text="The provision that states this, so that the two are amended together.",
                        max_length=100,
                        verbose_name="stated in",
                    ),
                ),
            ],
            options={
                "verbose_name": "late delivery penalty",
                "verbose_name_plural": "late delivery penalties",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="penalty_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="penalty_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Waiver",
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
                    "shares",
                    products.fields.CodesField(
                        default=list, help_text="Codes of underlyings.", verbose_name="shares"
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("grounds", products.fields.TranslatedField(default=dict, verbose_name="grounds")),
            ],
            options={
                "verbose_name": "waiver of penalties",
                "verbose_name_plural": "waivers of penalties",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="waiver_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="waiver_ends_after_start",
                    ),
                ],
            },
        ),
    ]
