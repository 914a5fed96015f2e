import { createServer } from 'node:http';
import { Duplex } from 'node:stream';
import { onTestFinished } from 'vitest';
import { type AttachOptions, attach } from '../src/index.ts';
import { rawClient } from './clients.ts';

/** Two ends of a link that holds nothing itself, where a loopback socket would soak up megabytes. */
function link() {
  let held: (() => void)[] | undefined;
  const end = (other: () => Duplex, isHeld: boolean) =>
    new Duplex({
      read() {},
      write(chunk, _encoding, done) {
        const pass = () => {
          if (!this.destroyed) other().push(chunk);
          done();
        };
        if (isHeld && held) held.push(pass);
        else setImmediate(pass);
      },
      final(done) {
        other().push(null);
        done();
      },
      destroy(error, done) {
        other().push(null);
        done(error);
      },
    });
  const near: Duplex = end(() => far, false);
  const far: Duplex = end(() => near, true);
  return {
    near,
    far,
    /** Holds up all that the server writes. */
    stall() {
      held = [];
    },
    clear() {
      const passes = held ?? [];
      held = undefined;
      for (const pass of passes) pass();
    },
  };
}

/** A server whose clients each have a link of their own, in memory. */
export async function narrowServer(options: AttachOptions = {}) {
  const http = createServer();
  const server = await attach(http, { settleMs: 0, ...options });
  const links: ReturnType<typeof link>[] = [];
  onTestFinished(async () => {
    for (const { far } of links) far.destroy();
    await server.close();
  });
  return {
    metrics: () => server.metrics(),
    async connect() {
      const own = link();
      links.push(own);
      http.emit('connection', own.far);
      const client = await rawClient({ url: 'ws://127.0.0.1/rallynet' }, { createConnection: () => own.near as never });
      return { ...client, stall: own.stall, clear: own.clear, queuedBytes: () => own.far.writableLength };
    },
  };
}
