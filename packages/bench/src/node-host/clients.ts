import { joinRoom } from 'rallynet';
import { nodeWebRtcTransport } from 'rallynet/node';
import { seeded, TAU } from '../workloads/workload.ts';
import { Avatar, ROOM, TICK_RATE } from './game.ts';

// Players, each with its own socket, DTLS session and copy of the world. Says when all of them see every avatar.

const [signaling, count] = process.argv.slice(2);
const random = seeded(1);

async function play(): Promise<void> {
  const transport = nodeWebRtcTransport({ signaling, host: '127.0.0.1', relay: false });
  const room = await joinRoom(ROOM, { replicas: [Avatar], transport, host: 'never', tickRate: TICK_RATE });
  const me = room.spawn(Avatar, { x: random() * 100 - 50, y: random() * 100 - 50 });
  let heading = random() * TAU;
  await new Promise<void>((resolve) => {
    room.on('tick', () => {
      heading = Math.hypot(me.x, me.y) > 90 ? Math.atan2(-me.y, -me.x) : heading + (random() - 0.5) / 4;
      me.heading = heading;
      me.x += (5 * Math.cos(heading)) / TICK_RATE;
      me.y += (5 * Math.sin(heading)) / TICK_RATE;
      if (room.all(Avatar).length === Number(count)) resolve();
    });
  });
}

process.on('disconnect', () => process.exit());
await Promise.all(Array.from({ length: Number(count) }, play));
process.send?.('ready');
