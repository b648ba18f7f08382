/** The database could not be opened for a reason that may pass by itself, such as a server that is still starting. */
export class DatabaseNotReady extends Error {}
