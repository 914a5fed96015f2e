import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A TCP proxy on loopback, which stands in for a flaky network or a load balancer. */
export async function startProxy(targetPort: number) {
  const sockets = new Map<Socket, Socket>();
  let target = targetPort;
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: target, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.set(from, to);
      from.pipe(to);
      from.on('error', () => to.destroy()).on('close', () => sockets.delete(from));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  /** Breaks the open connections. New ones still get through. */
  const cut = () => {
    for (const socket of sockets.keys()) socket.destroy();
  };
  return {
    url: `ws://127.0.0.1:${port}`,
    port,
    cut,
    /** Sends new connections to another port. */
    target(nextPort: number) {
      target = nextPort;
    },
    /** Makes the open connections go silent without closing. */
    freeze() {
      for (const socket of sockets.keys()) socket.unpipe().pause();
    },
    /** Lets through all that `freeze` held up. */
    thaw() {
      for (const [from, to] of sockets) from.unpipe().pipe(to);
    },
    async stop() {
      cut();
      if (server.listening) await once(server.close(), 'close');
    },
  };
}
