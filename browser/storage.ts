// The browser's local storage, which may be switched off or full. Then nothing is remembered, and all else works.

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`thicket:${key}`);
  } catch {
    return null;
  }
}

/** An empty value forgets the key. */
export function remember(key: string, value: string): void {
  try {
    if (value) localStorage.setItem(`thicket:${key}`, value);
    else localStorage.removeItem(`thicket:${key}`);
  } catch {
    // See above.
  }
}

/** What follows `prefix` in each key that has it. */
export function keysUnder(prefix: string): string[] {
  try {
    const start = `thicket:${prefix}`;
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(start) ? key.slice(start.length) : []));
  } catch {
    return [];
  }
}
