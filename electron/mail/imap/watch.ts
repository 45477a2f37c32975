import type { Connect, ImapClient } from './connect';
import { openFolder } from './folder';

/** IDLE can stall without a sign, and routers forget a silent connection, so it is begun anew this often. */
const IDLE_RENEWAL_MS = 4 * 60_000;

/**
 * Opens a connection that does nothing but IDLE on one folder. `onChange` is also called when
 * watching begins, for what came before. Close the client to stop.
 */
export async function watchFolder(connect: Connect, path: string, onChange: () => void): Promise<ImapClient> {
  const client = await connect({
    disableAutoIdle: false,
    autoIdleDelay: 10,
    maxIdleTime: IDLE_RENEWAL_MS,
    socketTimeout: IDLE_RENEWAL_MS + 60_000,
  });
  try {
    for (const event of ['exists', 'expunge', 'flags']) client.on(event, onChange);
    await openFolder(client, path, 'read');
    onChange();
    return client;
  } catch (error) {
    client.close();
    throw error;
  }
}
