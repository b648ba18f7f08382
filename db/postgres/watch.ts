import type pg from 'pg';

/** A trigger on `counters` notifies this channel when a transaction that changed content commits. */
const CHANNEL = 'thicket_changes';
const RETRY_MS = 1_000;
/** A connection that only listens needs pings to notice that the server has gone. */
const PING_MS = 10_000;

/** Holds one connection from `pool`. Returns a function that stops listening and ends the pool. */
export function watch(pool: pg.Pool, onChange: () => void): () => void {
  let client: pg.PoolClient | undefined;
  let timer: NodeJS.Timeout | undefined;

  function disconnect(): void {
    clearTimeout(timer);
    client?.release(true);
    client = undefined;
  }

  function reconnect(): void {
    disconnect();
    if (!pool.ending) timer = setTimeout(connect, RETRY_MS);
  }

  function connect(): void {
    pool.connect().then(listen, reconnect);
  }

  function listen(own: pg.PoolClient): void {
    client = own;
    if (pool.ending) return disconnect();
    const lose = (): void => {
      if (client === own) reconnect();
    };
    const ping = (): void => {
      if (client === own) timer = setTimeout(() => void own.query('select 1').then(ping, lose), PING_MS);
    };
    own.on('error', lose).on('end', lose).on('notification', onChange);
    own
      .query(`listen ${CHANNEL}`)
      // Catches up on changes made while the connection was down.
      .then(onChange)
      .then(ping, lose);
  }

  connect();
  return () => {
    disconnect();
    if (!pool.ending) void pool.end();
  };
}
