from django.db import migrations

import products.fields


class Migration(migrations.Migration):
    dependencies = [
        ("products", "0012_a_holidays_calendar"),
    ]

    operations = [
        migrations.AlterField(
            model_name="contractdates",
            name="product_id",
            field=products.fields.CodeField(max_length=20, verbose_name="product ID"),
        ),
        migrations.AlterField(
            model_name="historicalcontractdates",
            name="product_id",
            field=products.fields.CodeField(max_length=20, verbose_name="product ID"),
        ),
        migrations.AlterField(
            model_name="historicallaterrule",
            name="product_id",
            field=products.fields.CodeField(
                blank=True,
                help_text="Only if it is for one product.",
                max_length=20,
                verbose_name="product ID",
            ),
        ),
        migrations.AlterField(
            model_name="historicalproduct",
            name="product_id",
            field=products.fields.CodeField(max_length=20, verbose_name="product ID"),
        ),
        migrations.AlterField(
            model_name="historicalproduct",
            name="tick",
            field=products.fields.FigureField(
                decimal_places=12,
                max_digits=24,
                null=True,
                validators=[products.fields.validate_positive],
                verbose_name="minimum price change",
            ),
        ),
        migrations.AlterField(
            model_name="laterrule",
            name="product_id",
            field=products.fields.CodeField(
                blank=True,
                help_text="Only if it is for one product.",
                max_length=20,
                verbose_name="product ID",
            ),
        ),
        migrations.AlterField(
            model_name="product",
            name="product_id",
            field=products.fields.CodeField(max_length=20, verbose_name="product ID"),
        ),
        migrations.AlterField(
            model_name="product",
            name="tick",
            field=products.fields.FigureField(
                decimal_places=12,
                max_digits=24,
                null=True,
                validators=[products.fields.validate_positive],
                verbose_name="minimum price change",
            ),
        ),
    ]
