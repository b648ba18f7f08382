import pg from 'pg';
import { withQueue } from './connection-queue';
import { codeOf } from './outage';
import { planTls, type TlsPlan } from './tls';
import { RESPONSE_TIMEOUT_MS } from './transaction';

/** PostgreSQL's settings, by name. */
export type SessionSettings = Record<string, string | number>;

type Connected = (error: Error | undefined, client: pg.PoolClient | undefined, release: () => void) => void;

const NO_TLS = 'The server does not support SSL connections';
const REFUSED_BY_PG_HBA = '28000';
/** The server did not respond or is out of connections, so trying another transport would not help. */
const NO_ANSWER = /ECONNREFUSED|UNREACH|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|timeout|^57P|^53/;

/** Settings from the operator's URL have the source "client", and are not overridden. */
const APPLY_SETTINGS = `select set_config(name, value, false)
  from json_each_text($1) join pg_settings on name = key where source <> 'client'`;

/** Implements `sslmode=prefer` and `allow`. The transport that worked is reused while the pool has connections. */
class PoolWithFallback extends pg.Pool {
  private readonly connectInTurn = withQueue(this, () => this.connectWithFallback());

  constructor(
    config: pg.PoolConfig,
    private readonly transports: TlsPlan['transports'],
  ) {
    super(config);
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: Connected): void;
  override connect(callback?: Connected): Promise<pg.PoolClient> | undefined {
    const connecting = this.connectInTurn();
    if (!callback) return connecting;
    connecting.then(
      (client) => callback(undefined, client, client.release),
      (error: Error) => callback(error, undefined, () => undefined),
    );
    return undefined;
  }

  private async connectWithFallback(): Promise<pg.PoolClient> {
    if (this.totalCount === 0) this.options.ssl = this.transports[0];
    const tried = this.options.ssl;
    try {
      return await super.connect();
    } catch (error) {
      const { message } = error as Error;
      if (this.transports.length === 1 || NO_ANSWER.test(`${codeOf(error)} ${message}`)) throw error;
      this.options.ssl = message === NO_TLS ? false : this.transports.find((transport) => transport !== tried);
      return super.connect().catch((second: unknown) => {
        this.options.ssl = tried;
        // A server that accepts only one transport always refuses the other, so that error does not explain the
        // failure.
        const isUninformative = (second as Error).message === NO_TLS || codeOf(second) === REFUSED_BY_PG_HBA;
        throw isUninformative && message !== NO_TLS ? error : second;
      });
    }
  }
}

/** `session` is applied by a statement on each new connection, because PgBouncer refuses it as startup parameters. */
export function openPool(config: pg.PoolConfig & { connectionString: string }, session: SessionSettings): pg.Pool {
  const { transports, ...target } = planTls(config.connectionString);
  const apply = { text: APPLY_SETTINGS, values: [JSON.stringify(session)], query_timeout: RESPONSE_TIMEOUT_MS };
  const onConnect = async (client: pg.ClientBase): Promise<void> => {
    // A lost connection is handled when its next query fails. Without a listener, this event would end the process.
    client.on('error', () => undefined);
    await client.query({ ...apply });
  };
  return new PoolWithFallback({ ...config, ...target, onConnect }, transports).on('error', () => undefined);
}
