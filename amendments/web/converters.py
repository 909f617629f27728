from products.kinds import Kind, kinds


class KindConverter:
    """`<kind:kind>` in a route: "products" in the URL, the declaration in the view."""

    regex = "[a-z-]+"

    def to_python(self, value: str) -> Kind:
        for kind in kinds():
            if kind.slug == value:
                return kind
        raise ValueError(value)

    def to_url(self, value: Kind | str) -> str:
        return value if isinstance(value, str) else value.slug
