// Text that is typed and not yet saved is kept in the browser, where it outlasts the page.
// A record has the `url` and the `save` to post there, the `page` that shows it, its `title` and its `words`.

const PREFIX = "unsaved:";

export function keep(record) {
  try {
    localStorage.setItem(PREFIX + record.save.sitting, JSON.stringify(record));
    return true;
  } catch {
    return false; // the storage is full, or switched off
  }
}

// Unless more has been typed since that save.
export function forget({ sitting, serial }) {
  for (const { save } of kept()) {
    if (save.sitting === sitting && save.serial <= serial) localStorage.removeItem(PREFIX + sitting);
  }
}

export function kept(user = null) {
  try {
    const records = Object.keys(localStorage).filter((name) => name.startsWith(PREFIX)).map((name) => JSON.parse(localStorage[name]));
    return records.filter(({ save }) => user === null || save.user === user);
  } catch {
    return [];
  }
}
