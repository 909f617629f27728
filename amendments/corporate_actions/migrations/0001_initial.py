import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import products.clock
import products.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CorporateAction",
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
                    "underlying",
                    products.fields.CodeField(
                        help_text="As on the page of its products.", max_length=20, verbose_name="underlying"
                    ),
                ),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("special_dividend", "Special dividend"),
                            ("distribution_in_kind", "Distribution in kind"),
                            ("rights_issue", "Rights issue"),
                            ("bonus_shares", "Bonus shares"),
                            ("split", "Split or consolidation"),
                            ("share_exchange", "Share exchange"),
                            ("mixed_offer", "Offer of shares and cash"),
                            ("cash_offer", "Cash offer"),
                            ("r_only", "Other action, with R as decided"),
                            ("new_expiry", "Other action, with a new expiry"),
                            ("regular_dividend", "Regular dividend"),
                            ("nominal_reduction", "Reduction of nominal value"),
                        ],
                        max_length=30,
                        verbose_name="action",
                    ),
                ),
                (
                    "special",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Leave empty only if it was announced without an amount.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="special dividend",
                    ),
                ),
                (
                    "regular",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="regular dividend, ex on the same day",
                    ),
                ),
                (
                    "held",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="shares held",
                    ),
                ),
                (
                    "new",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="new shares",
                    ),
                ),
                (
                    "price",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="subscription price",
                    ),
                ),
                (
                    "disadvantage",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="dividend disadvantage",
                    ),
                ),
                (
                    "ratio",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=8,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="other shares per share",
                    ),
                ),
                (
                    "cash",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="cash per share",
                    ),
                ),
                (
                    "other",
                    products.fields.CodeField(
                        blank=True, max_length=20, verbose_name="the other share's code"
                    ),
                ),
                (
                    "other_name",
                    models.CharField(blank=True, max_length=200, verbose_name="the other share's name"),
                ),
                (
                    "other_price",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="the other share's price at the announcement",
                    ),
                ),
                (
                    "untradable",
                    models.BooleanField(default=False, verbose_name="the other share is not tradable"),
                ),
                (
                    "bidder_share",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="bidder holds (% of shares or votes)",
                    ),
                ),
                ("partial", models.BooleanField(default=False, verbose_name="partial offer")),
                (
                    "rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Needed if futures end at fair value.",
                        max_digits=15,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-20),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="risk-free rate (% a year)",
                    ),
                ),
                (
                    "r",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=10,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="R-factor",
                    ),
                ),
                ("new_expiry", models.DateField(blank=True, null=True, verbose_name="new last trading day")),
                (
                    "grounds",
                    models.CharField(blank=True, max_length=500, verbose_name="grounds of the decision"),
                ),
                ("late", models.BooleanField(default=False, verbose_name="not announced in time")),
                (
                    "average",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="five-day average official price",
                    ),
                ),
                (
                    "interim",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="unadjusted interim dividends of the year",
                    ),
                ),
                (
                    "issuer_part",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="additional, as the company classes it",
                    ),
                ),
                (
                    "market_part",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="extraordinary, as the home market classes it",
                    ),
                ),
                ("record_date", models.DateField(blank=True, null=True, verbose_name="record date")),
                ("announced_on", models.DateField(blank=True, null=True, verbose_name="announced on")),
            ],
            options={
                "verbose_name": "corporate action",
                "verbose_name_plural": "corporate actions",
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("key", "valid_from"), name="corporateaction_one_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to__isnull", True),
                            ("valid_to__gt", models.F("valid_from")),
                            _connector="OR",
                        ),
                        name="corporateaction_ends_after_start",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAdjustment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("action", models.CharField(max_length=100)),
                ("product", models.CharField(max_length=100)),
                ("ex_date", models.DateField()),
                ("outcome", models.CharField(max_length=10)),
                ("r", models.CharField(max_length=40)),
                ("extraordinary", models.CharField(blank=True, max_length=40)),
                ("last_day", models.DateField(null=True)),
                ("provision", models.CharField(blank=True, max_length=100)),
                ("steps", models.JSONField()),
                ("contracts", models.JSONField()),
                ("applied_at", models.DateTimeField(default=products.clock.now)),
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
                    "applied_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                "verbose_name": "historical adjustment",
                "verbose_name_plural": "historical adjustments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCorporateAction",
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
                    "underlying",
                    products.fields.CodeField(
                        help_text="As on the page of its products.", max_length=20, verbose_name="underlying"
                    ),
                ),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("special_dividend", "Special dividend"),
                            ("distribution_in_kind", "Distribution in kind"),
                            ("rights_issue", "Rights issue"),
                            ("bonus_shares", "Bonus shares"),
                            ("split", "Split or consolidation"),
                            ("share_exchange", "Share exchange"),
                            ("mixed_offer", "Offer of shares and cash"),
                            ("cash_offer", "Cash offer"),
                            ("r_only", "Other action, with R as decided"),
                            ("new_expiry", "Other action, with a new expiry"),
                            ("regular_dividend", "Regular dividend"),
                            ("nominal_reduction", "Reduction of nominal value"),
                        ],
                        max_length=30,
                        verbose_name="action",
                    ),
                ),
                (
                    "special",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Leave empty only if it was announced without an amount.",
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="special dividend",
                    ),
                ),
                (
                    "regular",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="regular dividend, ex on the same day",
                    ),
                ),
                (
                    "held",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="shares held",
                    ),
                ),
                (
                    "new",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="new shares",
                    ),
                ),
                (
                    "price",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="subscription price",
                    ),
                ),
                (
                    "disadvantage",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="dividend disadvantage",
                    ),
                ),
                (
                    "ratio",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=8,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="other shares per share",
                    ),
                ),
                (
                    "cash",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="cash per share",
                    ),
                ),
                (
                    "other",
                    products.fields.CodeField(
                        blank=True, max_length=20, verbose_name="the other share's code"
                    ),
                ),
                (
                    "other_name",
                    models.CharField(blank=True, max_length=200, verbose_name="the other share's name"),
                ),
                (
                    "other_price",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="the other share's price at the announcement",
                    ),
                ),
                (
                    "untradable",
                    models.BooleanField(default=False, verbose_name="the other share is not tradable"),
                ),
                (
                    "bidder_share",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_percentage],
                        verbose_name="bidder holds (% of shares or votes)",
                    ),
                ),
                ("partial", models.BooleanField(default=False, verbose_name="partial offer")),
                (
                    "rate",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        help_text="Needed if futures end at fair value.",
                        max_digits=15,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-20),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="risk-free rate (% a year)",
                    ),
                ),
                (
                    "r",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=10,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="R-factor",
                    ),
                ),
                ("new_expiry", models.DateField(blank=True, null=True, verbose_name="new last trading day")),
                (
                    "grounds",
                    models.CharField(blank=True, max_length=500, verbose_name="grounds of the decision"),
                ),
                ("late", models.BooleanField(default=False, verbose_name="not announced in time")),
                (
                    "average",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="five-day average official price",
                    ),
                ),
                (
                    "interim",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[products.fields.validate_positive],
                        verbose_name="unadjusted interim dividends of the year",
                    ),
                ),
                (
                    "issuer_part",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="additional, as the company classes it",
                    ),
                ),
                (
                    "market_part",
                    products.fields.FigureField(
                        blank=True,
                        decimal_places=6,
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="extraordinary, as the home market classes it",
                    ),
                ),
                ("record_date", models.DateField(blank=True, null=True, verbose_name="record date")),
                ("announced_on", models.DateField(blank=True, null=True, verbose_name="announced on")),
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
                "verbose_name": "historical corporate action",
                "verbose_name_plural": "historical corporate actions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Adjustment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("action", models.CharField(max_length=100)),
                ("product", models.CharField(max_length=100)),
                ("ex_date", models.DateField()),
                ("outcome", models.CharField(max_length=10)),
                ("r", models.CharField(max_length=40)),
                ("extraordinary", models.CharField(blank=True, max_length=40)),
                ("last_day", models.DateField(null=True)),
                ("provision", models.CharField(blank=True, max_length=100)),
                ("steps", models.JSONField()),
                ("contracts", models.JSONField()),
                ("applied_at", models.DateTimeField(default=products.clock.now)),
                (
                    "applied_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["ex_date", "pk"],
                "indexes": [models.Index(fields=["product", "ex_date"], name="adjustment_by_product")],
                "constraints": [models.UniqueConstraint(fields=("action", "product"), name="adjusted_once")],
            },
        ),
    ]
