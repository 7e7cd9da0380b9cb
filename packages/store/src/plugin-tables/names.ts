// SQLite ignores the case of a name, and PostgreSQL lowers that of one without quotes. Both do so for ASCII alone.

function folded(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

export function isSameName(a: string, b: string): boolean {
  return folded(a) === folded(b);
}

/** A name as the database spells it, or `undefined` if it has none such. */
export function spellingAmong(names: readonly string[], name: string): string | undefined {
  return names.includes(name) ? name : names.find((each) => isSameName(each, name));
}

export function findNamed<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
  return items.find((item) => item.name === name) ?? items.find((item) => isSameName(item.name, name));
}
