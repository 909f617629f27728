from django.db import migrations

from products.widening import WidenFigures


class Migration(migrations.Migration):
    dependencies = [("products", "0005_own_terms")]

    operations = [WidenFigures(max_digits=24, decimal_places={6: 12})]
