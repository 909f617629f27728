from django.db import migrations

from products.widening import WidenFigures


class Migration(migrations.Migration):
    dependencies = [("corporate_actions", "0005_regular_dividend_of_zero")]

    operations = [WidenFigures(max_digits=24, decimal_places={6: 12})]
