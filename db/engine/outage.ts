/** Why storage is out of service. Logs and the health check show it in English. lib/core/outage.ts translates it. */
export type Outage =
  | 'the disk is full'
  | 'the disk is full or failing'
  | 'the database’s disk is full'
  | 'the database is read-only'
  | 'the database is damaged'
  | 'the database is overloaded'
  | 'the database file cannot be opened'
  | 'the database cannot be reached'
  | 'the database does not answer'
  | 'another program is holding the database';
