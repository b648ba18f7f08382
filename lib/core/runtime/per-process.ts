/** Returns one value per process. Next bundles a module several times, so plain module state would not be shared. */
export function perProcess<Value>(name: string, create: () => Value): Value {
  const shared = globalThis as Record<symbol, unknown>;
  return (shared[Symbol.for(`thicket.${name}`)] ??= create()) as Value;
}
