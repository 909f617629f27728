import uuid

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
            name="Edition",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("token", models.UUIDField(default=uuid.uuid4, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="AdjustmentRules",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "group",
                    products.fields.CodeField(
                        blank=True,
                        help_text="Leave empty for the whole family.",
                        max_length=12,
                        verbose_name="group ID",
                    ),
                ),
                (
                    "regime",
                    models.CharField(
                        choices=[
                            ("standard", "Closing price; special dividends are adjusted for"),
                            ("volume_weighted", "Volume-weighted price; late announcements suspend trading"),
                            (
                                "excess_over_threshold",
                                "Official price; late dividends, or the excess over a threshold",
                            ),
                            ("issuer_classification", "Official price; as the company classes the dividend"),
                            (
                                "market_classification",
                                "Official price; as the home market classes the dividend",
                            ),
                        ],
                        default="standard",
                        max_length=30,
                        verbose_name="method",
                    ),
                ),
                (
                    "r_decimals",
                    models.PositiveSmallIntegerField(
                        default=8,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of R",
                    ),
                ),
                (
                    "size_decimals",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of sizes",
                    ),
                ),
                (
                    "strike_decimals",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of exercise prices",
                    ),
                ),
                (
                    "price_decimals",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of settlement prices",
                    ),
                ),
                (
                    "most_cash",
                    products.fields.FigureField(
                        decimal_places=6,
                        default="67",
                        max_digits=15,
                        validators=[products.fields.validate_percentage],
                        verbose_name="most cash in an offer (%)",
                    ),
                ),
                (
                    "dividend_threshold",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="dividend threshold (%)",
                    ),
                ),
                (
                    "takeover_threshold",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Where this is set, partial offers do not count.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="bidder must hold more than (%)",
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
                "verbose_name": "adjustment rules",
                "verbose_name_plural": "adjustment rules",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="adjustmentrules_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="adjustmentrules_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Family",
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
                        help_text="For example share-futures.", max_length=40, verbose_name="key"
                    ),
                ),
                ("name", products.fields.TranslatedField(default=dict, verbose_name="name")),
                (
                    "instrument",
                    models.CharField(
                        choices=[("future", "Futures"), ("option", "Options")],
                        max_length=10,
                        verbose_name="instrument",
                    ),
                ),
                (
                    "expiry_rule",
                    models.CharField(
                        choices=[
                            ("third_friday", "Third Friday"),
                            ("day_before_third_friday", "Day before the third Friday"),
                            ("before_next_option_expiry", "Days before next month's option expiry"),
                        ],
                        default="third_friday",
                        max_length=30,
                        verbose_name="last trading day",
                    ),
                ),
                (
                    "days_before",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(45),
                        ],
                        verbose_name="days before the option expiry",
                    ),
                ),
                (
                    "settlement",
                    models.CharField(
                        choices=[("cash", "Cash"), ("delivery", "Delivery")],
                        default="cash",
                        max_length=10,
                        verbose_name="settlement",
                    ),
                ),
                (
                    "settlement_days",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="exchange days to settlement",
                    ),
                ),
                (
                    "on_dividends",
                    models.BooleanField(default=False, verbose_name="settles on a share's dividends"),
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
                "verbose_name": "family",
                "verbose_name_plural": "families",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="family_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="family_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Group",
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
                ("code", products.fields.CodeField(max_length=12, verbose_name="group ID")),
                ("family", models.CharField(max_length=40, verbose_name="family")),
                ("market", models.CharField(max_length=200, verbose_name="relevant cash market")),
                (
                    "cash_markets",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Separate several with spaces.",
                        verbose_name="cash market IDs",
                    ),
                ),
                (
                    "currency",
                    products.fields.CodeField(
                        blank=True,
                        max_length=3,
                        validators=[products.fields.validate_currency],
                        verbose_name="currency",
                    ),
                ),
                (
                    "expiry_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("third_friday", "Third Friday"),
                            ("day_before_third_friday", "Day before the third Friday"),
                            ("before_next_option_expiry", "Days before next month's option expiry"),
                        ],
                        help_text="Only where it differs from the family's.",
                        max_length=30,
                        verbose_name="last trading day",
                    ),
                ),
                (
                    "settlement_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Only where it differs from the family's.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="exchange days to settlement",
                    ),
                ),
            ],
            options={
                "verbose_name": "group",
                "verbose_name_plural": "groups",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="group_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="group_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAdjustmentRules",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "group",
                    products.fields.CodeField(
                        blank=True,
                        help_text="Leave empty for the whole family.",
                        max_length=12,
                        verbose_name="group ID",
                    ),
                ),
                (
                    "regime",
                    models.CharField(
                        choices=[
                            ("standard", "Closing price; special dividends are adjusted for"),
                            ("volume_weighted", "Volume-weighted price; late announcements suspend trading"),
                            (
                                "excess_over_threshold",
                                "Official price; late dividends, or the excess over a threshold",
                            ),
                            ("issuer_classification", "Official price; as the company classes the dividend"),
                            (
                                "market_classification",
                                "Official price; as the home market classes the dividend",
                            ),
                        ],
                        default="standard",
                        max_length=30,
                        verbose_name="method",
                    ),
                ),
                (
                    "r_decimals",
                    models.PositiveSmallIntegerField(
                        default=8,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="decimals of R",
                    ),
                ),
                (
                    "size_decimals",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of sizes",
                    ),
                ),
                (
                    "strike_decimals",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of exercise prices",
                    ),
                ),
                (
                    "price_decimals",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="decimals of settlement prices",
                    ),
                ),
                (
                    "most_cash",
                    products.fields.FigureField(
                        decimal_places=6,
                        default="67",
                        max_digits=15,
                        validators=[products.fields.validate_percentage],
                        verbose_name="most cash in an offer (%)",
                    ),
                ),
                (
                    "dividend_threshold",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="dividend threshold (%)",
                    ),
                ),
                (
                    "takeover_threshold",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Where this is set, partial offers do not count.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="bidder must hold more than (%)",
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
                "verbose_name": "historical adjustment rules",
                "verbose_name_plural": "historical adjustment rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFamily",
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
                        help_text="For example share-futures.", max_length=40, verbose_name="key"
                    ),
                ),
                ("name", products.fields.TranslatedField(default=dict, verbose_name="name")),
                (
                    "instrument",
                    models.CharField(
                        choices=[("future", "Futures"), ("option", "Options")],
                        max_length=10,
                        verbose_name="instrument",
                    ),
                ),
                (
                    "expiry_rule",
                    models.CharField(
                        choices=[
                            ("third_friday", "Third Friday"),
                            ("day_before_third_friday", "Day before the third Friday"),
                            ("before_next_option_expiry", "Days before next month's option expiry"),
                        ],
                        default="third_friday",
                        max_length=30,
                        verbose_name="last trading day",
                    ),
                ),
                (
                    "days_before",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(45),
                        ],
                        verbose_name="days before the option expiry",
                    ),
                ),
                (
                    "settlement",
                    models.CharField(
                        choices=[("cash", "Cash"), ("delivery", "Delivery")],
                        default="cash",
                        max_length=10,
                        verbose_name="settlement",
                    ),
                ),
                (
                    "settlement_days",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="exchange days to settlement",
                    ),
                ),
                (
                    "on_dividends",
                    models.BooleanField(default=False, verbose_name="settles on a share's dividends"),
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
                "verbose_name": "historical family",
                "verbose_name_plural": "historical families",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalGroup",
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
                ("code", products.fields.CodeField(max_length=12, verbose_name="group ID")),
                ("family", models.CharField(max_length=40, verbose_name="family")),
                ("market", models.CharField(max_length=200, verbose_name="relevant cash market")),
                (
                    "cash_markets",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Separate several with spaces.",
                        verbose_name="cash market IDs",
                    ),
                ),
                (
                    "currency",
                    products.fields.CodeField(
                        blank=True,
                        max_length=3,
                        validators=[products.fields.validate_currency],
                        verbose_name="currency",
                    ),
                ),
                (
                    "expiry_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("third_friday", "Third Friday"),
                            ("day_before_third_friday", "Day before the third Friday"),
                            ("before_next_option_expiry", "Days before next month's option expiry"),
                        ],
                        help_text="Only where it differs from the family's.",
                        max_length=30,
                        verbose_name="last trading day",
                    ),
                ),
                (
                    "settlement_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Only where it differs from the family's.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="exchange days to settlement",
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
                "verbose_name": "historical group",
                "verbose_name_plural": "historical groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHoliday",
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
                ("name", products.fields.TranslatedField(default=dict, verbose_name="name")),
                (
                    "date",
                    models.DateField(
                        blank=True,
                        help_text="Give this, or month and day, or the days from Easter.",
                        null=True,
                        verbose_name="once, on",
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="each year: month"),
                ),
                (
                    "day",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="each year: day"),
                ),
                (
                    "easter_offset",
                    models.SmallIntegerField(
                        blank=True,
                        help_text="Good Friday is -2.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-80),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="days from Easter Sunday",
                    ),
                ),
                ("opens", models.BooleanField(default=False, verbose_name="opens instead of closing")),
                (
                    "groups",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Name no group, family or product for the whole exchange.",
                        verbose_name="group IDs",
                    ),
                ),
                ("family", models.CharField(blank=True, max_length=40, verbose_name="family")),
                (
                    "products",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Products of the chosen family.",
                        verbose_name="product IDs",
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
                "verbose_name": "historical holiday",
                "verbose_name_plural": "historical holidays",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalProduct",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                ("product_id", products.fields.CodeField(max_length=12, verbose_name="product ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("group", products.fields.CodeField(blank=True, max_length=12, verbose_name="group ID")),
                (
                    "cash_market",
                    products.fields.CodeField(blank=True, max_length=12, verbose_name="cash market ID"),
                ),
                (
                    "contract_size",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="contract size",
                    ),
                ),
                (
                    "tick",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="minimum price change",
                    ),
                ),
                (
                    "currency",
                    products.fields.CodeField(
                        max_length=3, validators=[products.fields.validate_currency], verbose_name="currency"
                    ),
                ),
                (
                    "max_term",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="maximum term (months)",
                    ),
                ),
                (
                    "underlying",
                    products.fields.CodeField(
                        blank=True,
                        help_text="One code for all products on the same share; a corporate action covers them all.",
                        max_length=20,
                        verbose_name="underlying",
                    ),
                ),
                (
                    "point_value",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="value per point",
                    ),
                ),
                (
                    "tick_value",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="tick value",
                    ),
                ),
                (
                    "tick_currency",
                    products.fields.CodeField(
                        blank=True,
                        max_length=3,
                        validators=[products.fields.validate_currency],
                        verbose_name="tick value's currency",
                    ),
                ),
                (
                    "last_day_close",
                    models.TimeField(blank=True, null=True, verbose_name="close on the last day"),
                ),
                (
                    "last_day_event",
                    models.CharField(
                        blank=True,
                        help_text="Where trading ends with an event instead of at a time.",
                        max_length=200,
                        verbose_name="closing event on the last day",
                    ),
                ),
                (
                    "settlement_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Only where it differs from the family's.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="exchange days to settlement",
                    ),
                ),
                (
                    "dividend_bars_exercise",
                    models.BooleanField(default=False, verbose_name="no exercise on the day before a payout"),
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
                "verbose_name": "historical product",
                "verbose_name_plural": "historical products",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStrikeBand",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "up_to",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Included. Leave empty for the highest band.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="prices up to",
                    ),
                ),
                (
                    "short",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="interval for short terms",
                    ),
                ),
                (
                    "medium",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="interval for medium terms",
                    ),
                ),
                (
                    "long",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="interval for long terms",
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
                "verbose_name": "historical exercise price band",
                "verbose_name_plural": "historical exercise price bands",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStrikeRules",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "each_side",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="prices on each side of the money",
                    ),
                ),
                (
                    "closed_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="no new series within (exchange days)",
                    ),
                ),
                (
                    "short_term",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="short terms, up to (months)",
                    ),
                ),
                (
                    "medium_term",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="medium terms, up to (months)",
                    ),
                ),
                (
                    "low_strike",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="exercise price of the low exercise price option",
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
                "verbose_name": "historical exercise price rules",
                "verbose_name_plural": "historical exercise price rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTerms",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "max_term",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Leave empty unless these terms hold only for products with this maximum term.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="maximum term (months)",
                    ),
                ),
                (
                    "months",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="consecutive months",
                    ),
                ),
                (
                    "quarters",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="quarter months",
                    ),
                ),
                (
                    "quarter_start",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (3, "Mar, Jun, Sep, Dec"),
                            (2, "Feb, May, Aug, Nov"),
                            (1, "Jan, Apr, Jul, Oct"),
                        ],
                        default=3,
                        verbose_name="quarterly cycle",
                    ),
                ),
                (
                    "half_years",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="Junes and Decembers",
                    ),
                ),
                (
                    "years",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="Decembers",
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
                "verbose_name": "historical terms",
                "verbose_name_plural": "historical terms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTradingHours",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "groups",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Separate several with spaces.",
                        verbose_name="group IDs",
                    ),
                ),
                (
                    "products",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="With no groups and no products, the whole family.",
                        verbose_name="product IDs",
                    ),
                ),
                (
                    "pre_trading",
                    products.fields.PeriodField(blank=True, max_length=11, verbose_name="pre-trading"),
                ),
                ("continuous", products.fields.PeriodField(max_length=11, verbose_name="continuous trading")),
                (
                    "post_trading",
                    products.fields.PeriodField(blank=True, max_length=11, verbose_name="post-trading"),
                ),
                ("otc", products.fields.PeriodField(blank=True, max_length=11, verbose_name="OTC trading")),
                (
                    "trading_until",
                    models.TimeField(blank=True, null=True, verbose_name="last day: trading until"),
                ),
                (
                    "exercise_until",
                    models.TimeField(blank=True, null=True, verbose_name="last day: exercise until"),
                ),
                (
                    "last_day_post_trading",
                    products.fields.PeriodField(
                        blank=True, max_length=11, verbose_name="last day: post-trading"
                    ),
                ),
                (
                    "last_day_otc",
                    products.fields.PeriodField(
                        blank=True, max_length=11, verbose_name="last day: OTC trading"
                    ),
                ),
                (
                    "exception_months",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Expiry months, as numbers, whose last day closes at another time.",
                        verbose_name="exception months",
                    ),
                ),
                (
                    "exception_until",
                    models.TimeField(blank=True, null=True, verbose_name="in those months: trading until"),
                ),
                (
                    "footnote",
                    products.fields.TranslatedField(blank=True, default=dict, verbose_name="footnote"),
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
                "verbose_name": "historical trading hours",
                "verbose_name_plural": "historical trading hours",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Holiday",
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
                ("name", products.fields.TranslatedField(default=dict, verbose_name="name")),
                (
                    "date",
                    models.DateField(
                        blank=True,
                        help_text="Give this, or month and day, or the days from Easter.",
                        null=True,
                        verbose_name="once, on",
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="each year: month"),
                ),
                (
                    "day",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="each year: day"),
                ),
                (
                    "easter_offset",
                    models.SmallIntegerField(
                        blank=True,
                        help_text="Good Friday is -2.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-80),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="days from Easter Sunday",
                    ),
                ),
                ("opens", models.BooleanField(default=False, verbose_name="opens instead of closing")),
                (
                    "groups",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Name no group, family or product for the whole exchange.",
                        verbose_name="group IDs",
                    ),
                ),
                ("family", models.CharField(blank=True, max_length=40, verbose_name="family")),
                (
                    "products",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Products of the chosen family.",
                        verbose_name="product IDs",
                    ),
                ),
            ],
            options={
                "verbose_name": "holiday",
                "verbose_name_plural": "holidays",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="holiday_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="holiday_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Product",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                ("product_id", products.fields.CodeField(max_length=12, verbose_name="product ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("group", products.fields.CodeField(blank=True, max_length=12, verbose_name="group ID")),
                (
                    "cash_market",
                    products.fields.CodeField(blank=True, max_length=12, verbose_name="cash market ID"),
                ),
                (
                    "contract_size",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="contract size",
                    ),
                ),
                (
                    "tick",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="minimum price change",
                    ),
                ),
                (
                    "currency",
                    products.fields.CodeField(
                        max_length=3, validators=[products.fields.validate_currency], verbose_name="currency"
                    ),
                ),
                (
                    "max_term",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="maximum term (months)",
                    ),
                ),
                (
                    "underlying",
                    products.fields.CodeField(
                        blank=True,
                        help_text="One code for all products on the same share; a corporate action covers them all.",
                        max_length=20,
                        verbose_name="underlying",
                    ),
                ),
                (
                    "point_value",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="value per point",
                    ),
                ),
                (
                    "tick_value",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="tick value",
                    ),
                ),
                (
                    "tick_currency",
                    products.fields.CodeField(
                        blank=True,
                        max_length=3,
                        validators=[products.fields.validate_currency],
                        verbose_name="tick value's currency",
                    ),
                ),
                (
                    "last_day_close",
                    models.TimeField(blank=True, null=True, verbose_name="close on the last day"),
                ),
                (
                    "last_day_event",
                    models.CharField(
                        blank=True,
                        help_text="Where trading ends with an event instead of at a time.",
                        max_length=200,
                        verbose_name="closing event on the last day",
                    ),
                ),
                (
                    "settlement_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Only where it differs from the family's.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="exchange days to settlement",
                    ),
                ),
                (
                    "dividend_bars_exercise",
                    models.BooleanField(default=False, verbose_name="no exercise on the day before a payout"),
                ),
            ],
            options={
                "verbose_name": "product",
                "verbose_name_plural": "products",
                "abstract": False,
                "indexes": [models.Index(fields=["product_id", "family"], name="product_by_id")],
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="product_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="product_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="StrikeBand",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "up_to",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Included. Leave empty for the highest band.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="prices up to",
                    ),
                ),
                (
                    "short",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="interval for short terms",
                    ),
                ),
                (
                    "medium",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="interval for medium terms",
                    ),
                ),
                (
                    "long",
                    products.fields.FigureField(
                        decimal_places=6,
                        max_digits=15,
                        validators=[products.fields.validate_positive],
                        verbose_name="interval for long terms",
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
                "verbose_name": "exercise price band",
                "verbose_name_plural": "exercise price bands",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="strikeband_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="strikeband_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="StrikeRules",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "each_side",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="prices on each side of the money",
                    ),
                ),
                (
                    "closed_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="no new series within (exchange days)",
                    ),
                ),
                (
                    "short_term",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="short terms, up to (months)",
                    ),
                ),
                (
                    "medium_term",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="medium terms, up to (months)",
                    ),
                ),
                (
                    "low_strike",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="exercise price of the low exercise price option",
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
                "verbose_name": "exercise price rules",
                "verbose_name_plural": "exercise price rules",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="strikerules_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="strikerules_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Terms",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "max_term",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Leave empty unless these terms hold only for products with this maximum term.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="maximum term (months)",
                    ),
                ),
                (
                    "months",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="consecutive months",
                    ),
                ),
                (
                    "quarters",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="quarter months",
                    ),
                ),
                (
                    "quarter_start",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (3, "Mar, Jun, Sep, Dec"),
                            (2, "Feb, May, Aug, Nov"),
                            (1, "Jan, Apr, Jul, Oct"),
                        ],
                        default=3,
                        verbose_name="quarterly cycle",
                    ),
                ),
                (
                    "half_years",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="Junes and Decembers",
                    ),
                ),
                (
                    "years",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="Decembers",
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
                "verbose_name": "terms",
                "verbose_name_plural": "terms",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="terms_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="terms_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="TradingHours",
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
                ("family", models.CharField(max_length=40, verbose_name="family")),
                (
                    "groups",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Separate several with spaces.",
                        verbose_name="group IDs",
                    ),
                ),
                (
                    "products",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="With no groups and no products, the whole family.",
                        verbose_name="product IDs",
                    ),
                ),
                (
                    "pre_trading",
                    products.fields.PeriodField(blank=True, max_length=11, verbose_name="pre-trading"),
                ),
                ("continuous", products.fields.PeriodField(max_length=11, verbose_name="continuous trading")),
                (
                    "post_trading",
                    products.fields.PeriodField(blank=True, max_length=11, verbose_name="post-trading"),
                ),
                ("otc", products.fields.PeriodField(blank=True, max_length=11, verbose_name="OTC trading")),
                (
                    "trading_until",
                    models.TimeField(blank=True, null=True, verbose_name="last day: trading until"),
                ),
                (
                    "exercise_until",
                    models.TimeField(blank=True, null=True, verbose_name="last day: exercise until"),
                ),
                (
                    "last_day_post_trading",
                    products.fields.PeriodField(
                        blank=True, max_length=11, verbose_name="last day: post-trading"
                    ),
                ),
                (
                    "last_day_otc",
                    products.fields.PeriodField(
                        blank=True, max_length=11, verbose_name="last day: OTC trading"
                    ),
                ),
                (
                    "exception_months",
                    products.fields.CodesField(
                        blank=True,
                        default=list,
                        help_text="Expiry months, as numbers, whose last day closes at another time.",
                        verbose_name="exception months",
                    ),
                ),
                (
                    "exception_until",
                    models.TimeField(blank=True, null=True, verbose_name="in those months: trading until"),
                ),
                (
                    "footnote",
                    products.fields.TranslatedField(blank=True, default=dict, verbose_name="footnote"),
                ),
            ],
            options={
                "verbose_name": "trading hours",
                "verbose_name_plural": "trading hours",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="tradinghours_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="tradinghours_ends_after_start",
                    ),
                ],
            },
        ),
    ]
