// Text that is typed and not yet saved is kept in the browser, where it outlasts the page.
// A record has the `url` and the `save` to post there, the `page` that shows it, its `title` and its `words`.

const PREFIX = "unsaved:";

// False if the storage is full or switched off. Null removes what is there.
export function store(name, value) {
  try {
    if (value === null) localStorage.removeItem(name);
    else localStorage.setItem(name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function stored(name) {
  try {
    return JSON.parse(localStorage.getItem(name));
  } catch {
    return null;
  }
}

export const keep = (record) => store(PREFIX + record.save.sitting, record);

// Unless more has been typed since that save.
export function forget({ sitting, serial }) {
  for (const { save } of kept()) {
    if (save.sitting === sitting && save.serial <= serial) localStorage.removeItem(PREFIX + sitting);
  }
}

export function kept(user = null) {
  try {
    const records = Object.keys(localStorage)
      .filter((name) => name.startsWith(PREFIX))
      .map((name) => JSON.parse(localStorage[name]));
    return records.filter(({ save }) => user === null || save.user === user);
  } catch {
    return [];
  }
}
