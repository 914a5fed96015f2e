// The dedicated server: the same referee that a tab runs when it hosts, in Node.
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { joinRoom, serverSignaling } from 'rallynet';
import { nodeWebRtcTransport } from 'rallynet/node';
import { createServer } from 'vite';
import { WebSocket } from 'ws';
import { Referee } from '../src/network/referee.ts';
import { DEFAULT_ROOM, roomOptions } from '../src/network/world.ts';

const USAGE = `Hosts the arena on a dedicated server, and serves its page.

  --host ADDRESS   where the page is served (default 127.0.0.1; 0.0.0.0 lets the local network in)
  --port NUMBER    the page's port (default 5173)
  --room NAME      the room to host (default ${DEFAULT_ROOM})
  --signaling URL  serve no page, and host through this signaling server, with its key in RALLYNET_HOST_KEY`;

/** Serves the page with a signaling server inside it, and returns that server's URL. */
async function servePage(host: string, port: number, room: string): Promise<{ signaling: string; page: string }> {
  // vite.config.ts gives this key to the signaling server, which then vouches for us to the players.
  process.env.RALLYNET_HOST_KEY ||= randomUUID();
  const vite = await createServer({ root: fileURLToPath(new URL('..', import.meta.url)), server: { host, port } });
  await vite.listen();
  const urls = [...(vite.resolvedUrls?.local ?? []), ...(vite.resolvedUrls?.network ?? [])];
  const query = room === DEFAULT_ROOM ? '' : `?${new URLSearchParams({ room })}`;
  return { signaling: new URL('/rallynet', urls[0]).href, page: urls.map((url) => url + query).join(' or ') };
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      host: { type: 'string', default: '127.0.0.1' },
      port: { type: 'string', default: '5173' },
      room: { type: 'string', default: DEFAULT_ROOM },
      signaling: { type: 'string' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return console.log(USAGE);
  if (!/^\d+$/.test(values.port)) throw new Error(`--port must be a number, not "${values.port}".`);

  const served = values.signaling ? undefined : await servePage(values.host, Number(values.port), values.room);
  const url = values.signaling || (served?.signaling ?? '');
  const signaling = serverSignaling(url, { hostKey: process.env.RALLYNET_HOST_KEY || undefined, WebSocket });
  const transport = nodeWebRtcTransport({ signaling });
  const room = await joinRoom(values.room, { ...roomOptions, transport, host: 'always' });
  new Referee(room);

  room.on('join', (id) => console.log(`${id} joined`));
  room.on('leave', (id) => console.log(`${id} left`));
  room.on('error', (error) => {
    // Once signaling refuses us, nobody new can get in.
    if (room.status === 'left' || error.code === 'unauthorized') fail(error);
    console.error(error.message);
  });
  // Leaving hands the arena to a tab. That is no use when signaling ends with us: nobody else could reach that tab.
  const stop = (): unknown => (served ? process.exit() : room.leave().then(() => process.exit()));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
  console.log(`Hosting "${room.name}". ${served ? `Play at ${served.page}` : `Players join through ${url}`}`);
}

function fail(error: Error): never {
  console.error(`${error.message}\nRun with --help for the options.`);
  process.exit(1);
}

main().catch(fail);
