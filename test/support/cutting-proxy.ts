import { once } from 'node:events';
import net from 'node:net';

/**
 * Stands between a client and a server on loopback, to fail as a network does. `cutWhen` sees each
 * chunk before it is passed on; if it returns true, the chunk is lost and the connection cut.
 */
export async function startProxy(targetPort) {
  const sockets = new Set();
  const idlers = new Set();
  const stalled = new Set();
  const proxy = {
    port: 0,
    connections: 0,
    /** Everything that clients have sent, and that the server has. */
    sent: '',
    received: '',
    cutWhen: null,
    cutAll: () => sockets.forEach((socket) => socket.destroy()),
    /** The connections that are in IDLE stay open, but carry nothing any more. Returns how many they are. */
    stallIdlers() {
      for (const client of idlers) stalled.add(client);
      return idlers.size;
    },
    async stop() {
      proxy.cutAll();
      await new Promise((resolve) => server.close(resolve));
    },
  };

  function relay(from, source, sink) {
    sockets.add(source);
    source.setNoDelay();
    source.on('data', (chunk) => {
      const text = chunk.toString('latin1');
      if (stalled.has(source) || stalled.has(sink)) return;
      if (from === 'client' && / IDLE\r/.test(text)) idlers.add(source);
      if (proxy.cutWhen?.(from, text)) return void source.destroy();
      proxy[from === 'client' ? 'sent' : 'received'] += text;
      sink.write(chunk);
    });
    source.on('error', () => undefined);
    source.on('close', () => {
      sockets.delete(source);
      idlers.delete(source);
      sink.end();
    });
  }

  const server = net.createServer((client) => {
    proxy.connections++;
    const upstream = net.connect(targetPort, '127.0.0.1');
    relay('client', client, upstream);
    relay('server', upstream, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.port = server.address().port;
  return proxy;
}
