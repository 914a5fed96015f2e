import { afterEach, describe, expect, it, vi } from 'vitest';
import { describeStatus } from '../page/words.ts';
import { angleTo, CENTER, distance } from '../rules/arena.ts';
import { autopilot } from '../rules/autopilot.ts';
import { Ball, MAX_SWARM, Match, Mote, Ship } from '../rules/entities.ts';
import { POINTS, WINNING_SCORE } from '../rules/match.ts';
import type { Scene } from '../rules/scene.ts';
import { SHOT_RANGE } from '../rules/shot.ts';
import { Arena, BAD_WIFI, flyTo, REST } from '../testing/arena.ts';
import { featRpc, MAX_CHAT_LENGTH, shotRpc } from './messages.ts';
import { Session } from './session.ts';
import { TrafficMeter } from './traffic.ts';
import { roomOptions } from './world.ts';

// A room's errors end up in the console, and no game here should cause one.
const complaints = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
afterEach(() => expect(complaints.flatMap(({ mock }) => mock.calls.splice(0))).toEqual([]));

const fetchBall = (scene: Scene) => flyTo(scene, scene.ball);
const scoreGoal = (scene: Scene) => flyTo(scene, scene.ball?.towedBy === scene.mine ? scene.goal : scene.ball);

async function duel(seed = 1, swarmSize = 0) {
  const arena = new Arena({ seed, ...BAD_WIFI });
  const host = await arena.join('host', swarmSize);
  const guest = await arena.join('guest', swarmSize);
  await arena.network.advance(1000);
  return { arena, network: arena.network, host, guest };
}

describe('on bad Wi-Fi', () => {
  it.each([true, false])('a ship answers before a round trip only with prediction (%s)', async (prediction) => {
    const { network, host, guest } = await duel();
    guest.player.prediction = prediction;
    await network.advance(500);
    const top = guest.ship.y;
    guest.steer = () => ({ ...REST, thrust: { x: 0, y: 1 } });
    await network.advance(100);
    expect((guest.player.scene().mine?.y ?? 0) - top > 2).toBe(prediction);
    await network.advance(900);
    expect(guest.player.scene().mine?.y).toBeGreaterThan(top + 100);
    expect(host.player.scene().ships[1].y).toBeGreaterThan(top + 100);
  });

  it.each([true, false])('the swarm moves in every frame only with smoothing (%s)', async (smoothing) => {
    const { network, guest } = await duel(1, 50);
    guest.player.smoothing = smoothing;
    const places = new Set();
    for (let frame = 0; frame < 60; frame++) {
      await network.advance(1000 / 60);
      const [{ x, y }] = guest.player.scene().motes;
      places.add(`${x} ${y}`);
    }
    if (smoothing) expect(places.size).toBeGreaterThan(57);
    else expect(places.size).toBeLessThan(23);
  });

  it.each([1, 2, 3])('a shot at a running ship, where the screen shows it, hits (seed %i)', async (seed) => {
    const { arena, network, host, guest } = await duel(seed);
    guest.steer = (scene) => flyTo(scene, { x: 600, y: 600 });
    host.steer = (scene) => flyTo(scene, { x: 300, y: 60 });
    await network.advance(3000);
    host.steer = () => ({ ...REST, thrust: { x: 0, y: 1 } });
    await network.advance(1000);
    guest.steer = ({ mine, ships }) => {
      guest.steer = () => REST;
      return { ...REST, aim: angleTo(mine ?? CENTER, ships.find(({ isHost }) => isHost) ?? CENTER), fire: true };
    };
    await network.advance(20);
    expect(guest.beams).toEqual([guest.ship.networkId]);
    await arena.until(() => host.ship.stunSteps > 0, 1000);
    await network.advance(500);
    expect(guest.ship.score).toBe(POINTS.ship);
    expect(guest.beams).toHaveLength(1);
  });

  it('shots burst motes for points, and the swarm keeps its size', async () => {
    const { network, host, guest } = await duel(1, 200);
    guest.steer = ({ mine, motes }) => ({ ...REST, aim: angleTo(mine ?? CENTER, motes[0]), fire: true });
    await network.advance(4000);
    guest.steer = () => REST;
    await network.advance(1000);
    const bursts = host.shots.flatMap((shot) => shot.bursts).length;
    expect(bursts).toBeGreaterThan(5);
    expect(guest.ship.score).toBe(bursts * POINTS.mote);
    expect(guest.room.all(Mote)).toHaveLength(200);
  });

  it.each(['host', 'guest'] as const)('the %s takes the ball, tows it to the goal and scores', async (who) => {
    const game = await duel();
    const { arena, host, guest } = game;
    const scorer = game[who];
    const { goalX } = host.match;
    scorer.steer = scoreGoal;
    await arena.until(() => [host, guest].every(({ ball }) => ball.towedBy?.owner === scorer.room.id));
    expect(scorer.ball.hasAuthority).toBe(true);
    await arena.until(() => guest.feats.length > 0);
    scorer.steer = () => REST;
    await arena.network.advance(1000);
    expect(guest.feats).toMatchObject([{ kind: 'goal', shipId: scorer.ship.networkId }]);
    expect(scorer.ship.score).toBe(POINTS.goal);
    expect({ ...guest.ball, owner: guest.ball.owner }).toMatchObject({ ...CENTER, towedBy: null, owner: host.room.id });
    expect(guest.match.goalX).not.toBe(goalX);
  });

  it('a winning goal ends the round for everyone', async () => {
    const { arena, network, host, guest } = await duel();
    const [mine, theirs] = host.room.all(Ship);
    [mine.score, theirs.score] = [POINTS.ship, WINNING_SCORE - POINTS.goal];
    guest.steer = scoreGoal;
    await arena.until(() => guest.feats.length > 0);
    guest.steer = () => REST;
    await network.advance(1000);
    for (const { feats, room } of [host, guest]) {
      expect(feats).toMatchObject(['goal', 'win'].map((kind) => ({ kind, shipId: theirs.networkId })));
      expect(room.all(Ship).map(({ score }) => score)).toEqual([0, 0]);
    }
  });

  it('without prediction a shot is drawn once, when the host reports it', async () => {
    const { network, guest } = await duel();
    network.setConditions({ loss: 0 });
    guest.player.prediction = false;
    guest.steer = () => {
      guest.steer = () => REST;
      return { ...REST, fire: true };
    };
    await network.advance(100);
    expect(guest.beams).toEqual([]);
    await network.advance(900);
    expect(guest.beams).toEqual([guest.ship.networkId]);
  });

  it('two grabs at once have one winner, who drops the ball when shot', async () => {
    const { arena, network, guest } = await duel();
    const rival = await arena.join('rival');
    guest.steer = rival.steer = fetchBall;
    await network.advance(4000);
    const [winner, loser] = guest.ball.hasAuthority ? [guest, rival] : [rival, guest];
    expect([winner.ball.hasAuthority, loser.ball.hasAuthority]).toEqual([true, false]);

    winner.steer = (scene) => flyTo(scene, { x: 600, y: 200 });
    loser.steer = () => REST;
    await network.advance(2000);
    loser.steer = ({ mine, ball }) => ({ ...REST, aim: angleTo(mine ?? CENTER, ball?.towedBy ?? CENTER), fire: true });
    await arena.until(() => !winner.ball.hasAuthority);
    winner.steer = () => REST;
    loser.steer = fetchBall;
    await arena.until(() => loser.ball.hasAuthority);
  });

  it('a player who vanishes lets go of the ball, and their ship goes after the grace period', async () => {
    const { arena, host, guest } = await duel();
    guest.steer = fetchBall;
    await arena.until(() => host.ball.towedBy !== null);
    arena.network.crash(guest.room.id);
    await arena.until(() => host.ball.hasAuthority && !host.ball.towedBy);
    expect(host.player.scene().ships.map(({ isAway }) => isAway)).toEqual([false, true]);
    await arena.until(() => host.room.all(Ship).length === 1, roomOptions.rejoinGraceMs + 1000);
  });

  it('a name that is given at the moment of joining is kept', async () => {
    const arena = new Arena({ latencyMs: 1 });
    for (const name of ['Ann', 'Bob']) {
      const tester = await arena.join(name, 0, (player) => player.rename(name));
      await arena.network.advance(500);
      expect(tester.ship.name).toBe(name);
    }
  });

  it('names and chat reach everyone, and only the host announces goals and shots', async () => {
    const { network, host, guest } = await duel();
    await network.run(guest.player.rename('<b>Ada</b>'));
    await network.advance(500);
    const longest = '語'.repeat(MAX_CHAT_LENGTH);
    guest.player.say(longest);
    guest.room.broadcast(featRpc, { kind: 'win', shipId: guest.ship.networkId, at: CENTER });
    guest.room.broadcast(shotRpc, { shipId: host.ship.networkId, end: CENTER, bursts: [] });
    await network.advance(1000);
    expect([...host.shots, ...guest.shots]).toEqual([]);
    for (const { chat, feats } of [host, guest])
      expect({ chat, feats }).toEqual({ chat: [`<b>Ada</b>: ${longest}`], feats: [] });
  });
});

describe('killing the host', () => {
  it.each([1, 2, 3])('carries the game on, and gives the host its ship back (seed %i)', async (seed) => {
    const { arena, network, host, guest } = await duel(seed, 100);
    const third = await arena.join('third', 100);
    host.steer = scoreGoal;
    await arena.until(() => host.ship.score > 0);
    host.steer = () => REST;
    third.steer = fetchBall;
    await arena.until(() => third.ball.hasAuthority);
    third.steer = () => REST;
    await network.advance(1000);
    const world = () =>
      guest.room.replicas
        .all()
        .map(({ networkId }) => networkId)
        .sort();
    const [before, shipId] = [world(), host.ship.networkId];

    third.session.killHost();
    await arena.until(
      () => guest.room.isHost && third.room.hostId === guest.room.id && third.room.status === 'connected',
    );
    const [mote] = third.room.all(Mote);
    const start = { ...mote };
    await network.advance(600);
    expect(distance(mote, start)).toBeGreaterThan(10);
    expect(third.ball.towedBy).toBe(third.ship);

    await arena.until(() => host.session.player?.ship !== undefined);
    expect(host.states).toEqual(['connecting', 'joined', 'killed', 'connecting', 'joined']);
    expect([host.ship.networkId, host.ship.score]).toEqual([shipId, POINTS.goal]);
    expect(world()).toEqual(before);

    third.steer = scoreGoal;
    host.steer = (scene) => flyTo(scene, { x: 100, y: 100 });
    await arena.until(() => third.ship.score === POINTS.goal && distance(host.ship, { x: 100, y: 100 }) < 20);
  });

  it('lets the old host hit the swarm where its screen shows it', async () => {
    const { arena, network, host, guest } = await duel(1, 1);
    network.setConditions({ latencyMs: 200, jitterMs: 0, loss: 0 });
    host.session.killHost();
    await arena.until(() => guest.room.isHost && host.session.player?.ship !== undefined);
    await network.advance(2000);
    for (let shots = 1; shots <= 3; shots++) {
      host.steer = (scene) => flyTo(scene, scene.motes[0]);
      await arena.until(() => distance(host.ship, host.room.all(Mote)[0]) < SHOT_RANGE / 2);
      host.steer = () => REST;
      await network.advance(600);
      host.steer = ({ mine, motes }) => {
        host.steer = () => REST;
        return { ...REST, aim: angleTo(mine ?? CENTER, motes[0]), fire: true };
      };
      await network.advance(1500);
    }
    expect(guest.shots.map(({ bursts }) => bursts.length)).toEqual([1, 1, 1]);
  });

  it('refuses chat while there is no host to carry it', async () => {
    const { arena, network, host, guest } = await duel();
    const third = await arena.join('third');
    network.crash(host.room.id);
    await arena.until(() => third.room.status === 'reconnecting');
    expect(third.player.say('lost')).toBe(false);
    await arena.until(() => third.room.status === 'connected');
    expect(third.player.say('heard')).toBe(true);
    await network.advance(1000);
    expect([guest.chat, third.chat]).toEqual([['Lime: heard'], ['Lime: heard']]);
  });

  it('keeps a name that was given while there was no host', async () => {
    const { arena, network, host, guest } = await duel();
    const third = await arena.join('third');
    network.crash(host.room.id);
    for (const [index, tester] of [guest, third].entries()) {
      await arena.until(() => tester.room.status === 'reconnecting');
      tester.player.rename(`New ${index}`).catch(() => {});
    }
    await arena.until(() => guest.ship.name === 'New 0' && third.ship.name === 'New 1');
  });

  it('leaves one world after five kills in the thick of a game', async () => {
    const { arena, network, host, guest } = await duel(4, 50);
    const testers = [host, guest, await arena.join('third', 50)];
    for (const [index, tester] of testers.entries()) {
      tester.steer = (scene) => autopilot(scene, network.clock.now() / 1000 + index);
    }
    for (let kill = 0; kill < 5; kill++) {
      testers[kill % 3].session.killHost();
      await network.advance(8000);
    }
    expect(testers.flatMap(({ states }) => states).filter((state) => state === 'killed')).toHaveLength(5);
    expect(testers.filter(({ room }) => room.isHost)).toHaveLength(1);
    for (const { room } of testers) {
      expect([Ship, Ball, Match, Mote].map((Type) => room.all(Type).length)).toEqual([3, 1, 1, 50]);
    }
    const goals = host.feats.length;
    await arena.until(() => host.feats.length > goals, 60_000);
  });
});

it('a dedicated server runs the same game, has no ship, and cannot be killed', async () => {
  const arena = new Arena(BAD_WIFI);
  const server = await arena.serve();
  const guest = await arena.join('guest', 50);
  guest.session.killHost();
  guest.steer = scoreGoal;
  await arena.until(() => guest.ship.score === POINTS.goal);
  expect(guest.room.hostId).toBe(server.id);
  expect(server.all(Ship)).toHaveLength(1);
});

describe('what a player is told when the server stops', () => {
  async function stopServer(isSignalingUp: boolean) {
    const arena = new Arena(BAD_WIFI);
    const server = await arena.serve();
    const guests = [await arena.join('first'), await arena.join('second')];
    const told = () => guests.map(({ session }) => describeStatus(session.state).summary).join();
    await arena.network.run(guests[0].player.rename('Ada'));
    // Time spent connected must not count as time spent waiting.
    await arena.network.advance(10_000);
    arena.network.setSignaling(isSignalingUp);
    server.peer.transport.close();
    void server.leave();
    return { arena, guests, told };
  }

  it('says so if signaling went too, until both are back', async () => {
    const { arena, guests, told } = await stopServer(false);
    await arena.until(() => told() === 'Reconnecting…,Reconnecting…');
    await arena.until(() => told() === 'Not connected,Not connected', 10_000);
    expect(describeStatus(guests[0].session.state).detail).toContain('The server has stopped');

    arena.network.setSignaling(true);
    await arena.serve('restarted');
    await arena.until(() => told() === 'Connected,Connected' && guests.every(({ player }) => player.ship));
    await arena.until(() => guests[0].ship.name === 'Ada');
  });

  it('raises no alarm if a tab can take over', async () => {
    const { arena, told } = await stopServer(true);
    const seen = new Set<string>();
    await arena.until(() => seen.add(told()).has('Hosting,Connected'));
    expect([...seen].join()).not.toContain('Not connected');
  });
});

it('a player whose ship another page has claimed is told so, and can take it back', async () => {
  const { arena, network, guest } = await duel();
  const shipId = guest.ship.networkId;
  const otherPage = new Session({
    roomName: 'arena',
    connection: () => ({ transport: network.transport('other page') }),
    rejoinKey: guest.session.rejoinKey,
    intent: () => REST,
  });
  await network.run(otherPage.join());
  await arena.until(() => guest.session.state.kind === 'failed');
  expect(describeStatus(guest.session.state).detail).toContain('another page');
  await network.run(guest.session.join());
  expect(guest.ship.networkId).toBe(shipId);
});

it('a ninth player is told that the arena is full', async () => {
  const arena = new Arena();
  for (let count = 0; count < roomOptions.maxPlayers; count++) await arena.join('player');
  expect((await arena.join('ninth')).session.state).toMatchObject({ kind: 'failed', error: { code: 'room-full' } });
});

it('the meter tells the truth about the largest swarm, which costs a small share of its JSON', async () => {
  const arena = new Arena({ latencyMs: 20 });
  const host = await arena.join('host');
  expect(new TrafficMeter(host.room).read()).toBeUndefined();
  const guest = await arena.join('guest', MAX_SWARM);
  const meter = new TrafficMeter(guest.room);
  await arena.network.advance(2000);
  meter.read();
  const onWire = () => arena.network.bytesSent(host.room.id) + arena.network.bytesSent(guest.room.id);
  const before = onWire();
  await arena.network.advance(1000);
  const { bytesPerSecond = 0, jsonBytesPerSecond = 0 } = meter.read() ?? {};
  expect(bytesPerSecond / (onWire() - before)).toBeCloseTo(1, 1);
  expect(jsonBytesPerSecond / bytesPerSecond).toBeGreaterThan(20);

  arena.network.stall(host.room.id, 500);
  await arena.network.advance(1000);
  expect(meter.read()?.jsonBytesPerSecond).toBeLessThan(0.65 * jsonBytesPerSecond);
});
