from products.kinds import Kind, kind_at


class KindConverter:
    """`<kind:kind>` in a route: "products" in the URL, the declaration in the view."""

    regex = "[a-z0-9-]+"

    def to_python(self, value: str) -> Kind:
        if kind := kind_at(value):
            return kind
        raise ValueError(value)

    def to_url(self, value: Kind | str) -> str:
        return value if isinstance(value, str) else value.slug
