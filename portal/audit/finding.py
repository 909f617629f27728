"""Finding a record by its name or number, whether or not it is still in force."""

from products.kinds import Kind, kinds


def records_named(text: str) -> list[tuple[Kind, str, str]]:
    """Kind, key and latest title of each record that ever bore the text. Whole words come first."""
    wanted, found = text.casefold(), {}
    for kind in kinds():
        for row in kind.model.objects.order_by("valid_from").values("key", *kind.field_names):
            title, target = kind.title(kind.values_of(row)), (kind, row["key"])
            if target in found or wanted in f"{title} {row['key'] if kind.key else ''}".casefold():
                found[target] = title
    hits = [(kind, key, title) for (kind, key), title in found.items()]
    return sorted(hits, key=lambda hit: (wanted not in hit[2].casefold().split(), hit[2]))
