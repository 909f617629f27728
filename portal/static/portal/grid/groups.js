// Choosing a product's group fills its family, cash market and currency, but never over what was typed there.

export function fillFromGroups(form) {
  const { group } = form.elements;
  const offers = form.querySelector("#group-offers");
  if (!group || !offers) return;
  group.setAttribute("list", offers.id);
  const given = () => {
    const option = [...offers.options].find(({ value }) => value === group.value.trim().toUpperCase());
    return option && JSON.parse(option.dataset.gives);
  };
  // A value that came with the page is the product's own, unless its group gave it or it is only copied.
  const own = new Set();
  for (const name of ["family", "cash_market", "currency"]) {
    const field = form.elements[name];
    const isGiven = "untouched" in form.dataset || given()?.[name].includes(field.value);
    if (field.value && !isGiven) own.add(name);
    field.addEventListener("input", () => (field.value ? own.add(name) : own.delete(name)));
  }
  group.addEventListener("input", () => {
    for (const [name, fitting] of Object.entries(given() ?? {})) {
      const field = form.elements[name];
      if (own.has(name) || field.disabled || !fitting.length || fitting.includes(field.value)) continue;
      field.value = fitting.length === 1 ? fitting[0] : "";
    }
  });
}
