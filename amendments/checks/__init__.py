"""Finding mistakes before members do. A draft answers only for those it introduces."""
