import { joinRoom } from 'rallynet';
import { Player, replicas } from './game.ts';

const timers = new Set<number>();
const connections: WeakRef<RTCPeerConnection>[] = [];
const { setTimeout, setInterval, clearTimeout } = window;

const forget = (id: number) => {
  timers.delete(id);
  clearTimeout(id);
};
Object.assign(window, {
  setTimeout(callback: () => void, delayMs?: number) {
    const id: number = setTimeout(() => timers.delete(id) && callback(), delayMs);
    timers.add(id);
    return id;
  },
  setInterval(callback: () => void, delayMs?: number) {
    const id = setInterval(callback, delayMs);
    timers.add(id);
    return id;
  },
  clearTimeout: forget,
  clearInterval: forget,
  RTCPeerConnection: class extends RTCPeerConnection {
    constructor(configuration?: RTCConfiguration) {
      super(configuration);
      connections.push(new WeakRef(this));
    }
  },
});

/** Joins, spawns and leaves, over several lanes at once. Returns how many of the joins took a direct path. */
export async function churn(signaling: string | undefined, lanes: number, joinsPerLane: number) {
  let directCount = 0;
  const runLane = async () => {
    for (let i = 0; i < joinsPerLane; i++) {
      const room = await joinRoom('arena', { replicas, signaling, host: 'never' });
      room.spawn(Player, { name: 'visitor' });
      if (room.peer.getStatistics(room.hostId)?.path === 'direct') directCount++;
      await room.leave();
    }
  };
  await Promise.all(Array.from({ length: lanes }, runLane));
  return directCount;
}

/** Pending timers, and peer connections that have not been collected. */
export function leftovers() {
  return { timers: timers.size, connections: connections.filter((connection) => connection.deref()).length };
}
