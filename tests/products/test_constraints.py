from datetime import date

import pytest
from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import IntegrityError, connection, transaction

from amendments.market_data.models import Price
from amendments.models import Amendment, Job, Review
from products.models import Product
from products.timeline import Version
from tests.exchange import ALVF, JULY, JUNE, MAY


def add_version(valid_from, valid_to):
    row = Product.objects.filter(key=ALVF).first()
    row.pk, row.valid_from, row.valid_to = 1000 + Product.objects.count(), valid_from, valid_to
    with transaction.atomic():
        Product.objects.bulk_create([row])


def test_a_key_has_one_open_version(exchange):
    with pytest.raises(IntegrityError):
        add_version(MAY, None)


def test_versions_may_touch_and_on_postgresql_cannot_overlap(exchange):
    Product.objects.filter(key=ALVF).update(valid_to=JUNE)
    add_version(JUNE, JULY)
    assert Product.objects.filter(key=ALVF).count() == 2
    if connection.vendor == "postgresql":
        with pytest.raises(IntegrityError, match="product_no_overlap"):
            add_version(MAY, JUNE)


@pytest.mark.parametrize(("model", "field"), [(Amendment, "state"), (Job, "state"), (Review, "verdict")])
def test_an_unknown_state_is_refused(exchange, model, field):
    with pytest.raises(IntegrityError, match=f"known_{field}"), transaction.atomic():
        model.objects.update(**{field: "zzz"})


def test_every_choice_outside_the_sealed_versions_is_held_to_its_values():
    for model in apps.get_models():
        ours = model.__module__.startswith(("portal.", "products.", "amendments."))
        if not ours or issubclass(model, Version) or model.__name__.startswith("Historical"):
            continue
        held = {each.name: each for each in model._meta.constraints}
        for field in model._meta.fields:
            if field.choices:
                constraint = held[f"{model._meta.model_name}_known_{field.name}"]
                values = list(dict.fromkeys([""] * field.blank + list(dict(field.choices))))
                assert constraint.condition.children == [(f"{field.name}__in", values)]


def test_a_deleted_prices_id_is_not_given_again_after_a_restore(transactional_db):
    def enter(code):
        return Price.objects.create(day=date(2009, 4, 1), code=code, price=1)

    enter("KEPT")
    deleted = enter("GONE").pk
    Price.objects.filter(pk=deleted).delete()
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = 'market_data_price'")
        for statement in connection.ops.sequence_reset_sql(no_style(), [Price]):
            cursor.execute(statement)
    call_command("migrate", verbosity=0, skip_checks=True)
    assert enter("NEW").pk == deleted + 1
