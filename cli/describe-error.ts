/** What loading better-sqlite3 throws if its addon is missing, or was built for another version of Node. */
const ADDON_ERROR = /Could not locate the bindings file|better_sqlite3\.node[^]*NODE_MODULE_VERSION/;

// `npm install-scripts approve` is shorter, but older versions of npm lack it.
const ADDON_FIX = `SQLite's addon is not built for this version of Node. Either npm blocked its install script, or Node was upgraded.
Run this in the folder where you installed Thicket:
  npm pkg set allowScripts.better-sqlite3=true --json
  npm rebuild better-sqlite3`;

/** The message with which a failed command ends. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return ADDON_ERROR.test(message) ? ADDON_FIX : message;
}
