"""The product list with 20 own fields, all filled, against Django admin showing the same columns."""

import os
from datetime import date
from functools import partial

from benchmarks.measuring import medians, report, scratch_portal

os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.with_admin"
scratch_portal()

from django.contrib.auth.models import User
from django.test import Client

from amendments.drafting.changes import put_changes
from amendments.roles import Role, assign
from benchmarks.admin_routes import PAST, ProductAdmin
from portal.demo.drafting import enacted
from portal.demo.loading import load_sample
from products.declarations import OWN_FIELD, PRODUCT

VALUES = {
    "text": lambda number: f"Note {number}",
    "figure": lambda number: f"{number}.25",
    "date": lambda number: f"2014-{number % 12 + 1:02}-{number % 28 + 1:02}",
    "choice": lambda number: "ABC"[number % 3],
    "yes_no": lambda number: number % 2 == 0,
}

staff = load_sample()
with enacted(staff, date(2015, 1, 5), "Twenty own fields", "To time the list.") as draft:
    fields = {}
    for place, type_name in enumerate(list(VALUES) * 4):
        draft.add(
            OWN_FIELD, {"name_en": f"F{place}", "of": "product", "type": type_name, "options_en": "A; B; C"}
        )
        fields[f"own_f{place}"] = VALUES[type_name]
    filled = {}
    for number, (key, product) in enumerate(draft.after.records(PRODUCT).items()):
        filled[PRODUCT, key] = product | {name: value(number) for name, value in fields.items()}
    put_changes(staff.editor, draft.amendment, filled)


def own_column(name):
    def column(product):
        return product.own.get(name)

    column.__name__ = name
    return column


shown = draft.after.shaped(PRODUCT).columns[len(PRODUCT.columns) :]
ProductAdmin.list_display = (*PRODUCT.columns, *map(own_column, shown))
everyone = User.objects.create_superuser("everyone")
assign(everyone, *Role)
client = Client(SERVER_NAME="localhost")
client.force_login(everyone)


def fetch(address):
    answer = client.get(address)
    assert answer.status_code == 200 and b"Note " in answer.content


pages = [partial(fetch, f"/records/products/?on={PAST}"), partial(fetch, "/accounts/admin/products/product/")]
for page in pages:
    page()
ours, peer = medians(*pages, rounds=21)
report(
    "Product list with 20 own fields ÷ Django admin",
    f"{ours / peer:.2f} ({ours * 1000:.0f} ms)",
    "≤ 0.6",
    ours <= 0.6 * peer,
)
