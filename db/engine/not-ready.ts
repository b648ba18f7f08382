/** The database could not be opened for a transient reason, such as a server that is still starting. */
export class DatabaseNotReady extends Error {}
