import pg from 'pg';

/** A trigger on `counters` notifies this channel when a transaction that changed content commits. */
const CHANNEL = 'thicket_changes';
const RETRY_MS = 1_000;
/** A connection that only listens would not notice that its other end has gone. */
const PING_MS = 10_000;

export function watch(settings: pg.ClientConfig, onChange: () => void): () => void {
  let client: pg.Client | undefined;
  let timer: NodeJS.Timeout | undefined;

  function disconnect(): void {
    clearTimeout(timer);
    void client?.end().catch(() => undefined);
    client = undefined;
  }

  function connect(): void {
    const own = (client = new pg.Client(settings));
    const lose = (): void => {
      if (client !== own) return;
      disconnect();
      timer = setTimeout(connect, RETRY_MS);
    };
    const ping = (): void => {
      if (client === own) timer = setTimeout(() => void own.query('select 1').then(ping, lose), PING_MS);
    };
    own.on('error', lose).on('end', lose).on('notification', onChange);
    own
      .connect()
      .then(() => own.query(`listen ${CHANNEL}`))
      // Whatever happened while nobody listened is caught up with now.
      .then(onChange)
      .then(ping, lose);
  }

  connect();
  return disconnect;
}
