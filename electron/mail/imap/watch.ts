import type { Connect, ImapClient } from './connect';
import { openFolder } from './folder';

/**
 * Opens a connection that does nothing but IDLE on one folder. `onChange` is also called when
 * watching begins, for what came before. Close the client to stop.
 *
 * IDLE can stall without a sign, and routers forget a silent connection, so it is begun anew every
 * `renewalMs`. A connection on which that gets no answer closes.
 */
export async function watchFolder(
  connect: Connect,
  path: string,
  renewalMs: number,
  onChange: () => void,
): Promise<ImapClient> {
  const client = await connect({
    disableAutoIdle: false,
    autoIdleDelay: 10,
    maxIdleTime: renewalMs,
    socketTimeout: renewalMs * 1.25,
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
