"""What a field is taken to be in a stored change that lacks it. Add lines; never alter one."""

from products.attributes import Values

DOCUMENT: Values = {
    "code": "",
    "mark": "",
}

PROVISION: Values = {
    "document": "",
    "parent": "",
    "level": "provision",
    "number": "",
    "table": "",
    "family": "",
    "outstanding": [],
    "markup": 1,
}
