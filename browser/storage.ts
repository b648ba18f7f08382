// Local storage, which may be disabled or full. Nothing is stored then, and everything else still works.

/** Sites under different paths of one host share its storage. */
const SITE = `thicket${document.body.dataset.base ?? ''}:`;

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(SITE + key);
  } catch {
    return null;
  }
}

/** An empty value removes the key. */
export function remember(key: string, value: string): void {
  try {
    if (value) localStorage.setItem(SITE + key, value);
    else localStorage.removeItem(SITE + key);
  } catch {
    // Storage is disabled or full.
  }
}

/** The keys that start with `prefix`, without it. */
export function keysUnder(prefix: string): string[] {
  try {
    const start = SITE + prefix;
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(start) ? key.slice(start.length) : []));
  } catch {
    return [];
  }
}
