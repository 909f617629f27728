from django.db import migrations

from products.widening import WidenFigures


class Migration(migrations.Migration):
    dependencies = [("market_data", "0002_constraints")]

    operations = [WidenFigures(max_digits=24, decimal_places={6: 12})]
