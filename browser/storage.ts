// The browser's local storage, which may be switched off or full. Then nothing is remembered, and all else works.

/** Sites under different paths of one host share its storage. */
const SITE = `thicket${document.body.dataset.base ?? ''}:`;

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(SITE + key);
  } catch {
    return null;
  }
}

/** An empty value forgets the key. */
export function remember(key: string, value: string): void {
  try {
    if (value) localStorage.setItem(SITE + key, value);
    else localStorage.removeItem(SITE + key);
  } catch {
    // See above.
  }
}

/** What follows `prefix` in each key that has it. */
export function keysUnder(prefix: string): string[] {
  try {
    const start = SITE + prefix;
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(start) ? key.slice(start.length) : []));
  } catch {
    return [];
  }
}
