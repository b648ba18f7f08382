/** State that the server and each of Next's copies of a module must share. */
export function perProcess<Value>(name: string, create: () => Value): Value {
  const shared = globalThis as Record<symbol, unknown>;
  return (shared[Symbol.for(`thicket.${name}`)] ??= create()) as Value;
}
