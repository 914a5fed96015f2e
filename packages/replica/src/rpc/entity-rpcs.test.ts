import { u8, utf8 } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { describe, expect, it, vi } from 'vitest';
import { defineReplica, EntityRpcs, field, interestGrid, ReplicaConnection } from '../index.ts';
import { copyOf, type Member, mesh, Player, star } from '../testing/party.ts';

const poke = defineRpc('poke', { args: u8, reply: utf8 });
const Secret = defineReplica('Secret', { x: field.int() }, { interest: () => false });

function serve(members: Member[]) {
  const calls: string[] = [];
  const rpcs = members.map((member) => {
    const each = new EntityRpcs(member);
    each.handle(Player, poke, (player, amount, { from }) => {
      if (amount === 0) throw new Error('too gentle');
      calls.push(`${member.id}<${from}`);
      return `${from} poked ${player.name} by ${amount} at ${member.id}`;
    });
    return each;
  });
  return { calls, rpcs };
}

describe('entity RPCs', () => {
  it('keep a handler for each RPC, until it is replaced or stopped', async () => {
    const { party, network, server, a } = await star();
    const [atServer, atA] = [new EntityRpcs(server), new EntityRpcs(a)];
    const wave = defineRpc('wave', { reply: utf8 });
    const stopOld = atServer.handle(Player, poke, () => 'old');
    const stopNew = atServer.handle(Player, poke, () => 'new');
    atServer.handle(Player, wave, () => 'waved');
    const bot = server.spawn(Player);
    await party.settle();
    const answers = () =>
      network.run(
        Promise.all(
          [atA.call(copyOf(a, bot), poke, 1), atA.call(copyOf(a, bot), wave)].map((call) =>
            call.catch(({ code }) => code),
          ),
        ),
      );
    stopOld();
    expect(await answers()).toEqual(['new', 'waved']);
    stopNew();
    expect(await answers()).toEqual(['rpc-unknown', 'waved']);
  });

  it('fail at once on a client that is not paired with its server', async () => {
    const { party, server, a } = await star();
    const [, fromA] = serve([server, a]).rpcs;
    const bot = server.spawn(Player);
    await party.settle();
    a.popConnection('server');
    await expect(fromA.call(copyOf(a, bot), poke, 1, { to: 'server' })).rejects.toMatchObject({
      code: 'not-connected',
    });
    await expect(fromA.call(copyOf(a, bot), poke, 1)).rejects.toMatchObject({ code: 'not-connected' });
  });

  it('run at the authority: here, on the server, or on another client through it', async () => {
    const { party, network, server, a, b } = await star();
    const [, fromA, fromB] = serve([server, a, b]).rpcs;
    const [ada, bot] = [a.spawn(Player, { name: 'Ada' }), server.spawn(Player, { name: 'bot' })];
    await party.settle();
    expect(await fromA.call(ada, poke, 1)).toBe('a poked Ada by 1 at a');
    expect(await network.run(fromB.call(copyOf(b, bot), poke, 2))).toBe('b poked bot by 2 at server');
    expect(await network.run(fromB.call(copyOf(b, ada), poke, 3))).toBe('b poked Ada by 3 at a');
  });

  it.each([
    ['a', 'server'],
    ['server', 'a'],
    ['a', 'b'],
  ])('follow an entity that the server moves from %s to %s while they travel', async (former, next) => {
    const { party, network, server, a, b } = await star();
    const [, , fromB] = serve([server, a, b]).rpcs;
    const player = server.spawn(Player, { name: 'Ada' }, { owner: former });
    await party.settle();
    const calls = [{}, { to: former }].map((options) => fromB.call(copyOf(b, player), poke, 1, options));
    server.setOwner(player, next);
    expect(await network.run(Promise.all(calls))).toEqual([next, former].map((id) => `b poked Ada by 1 at ${id}`));
  });

  it('are refused by a peer of a mesh that has lost the authority', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    const { calls, rpcs } = serve([a, b, c]);
    const player = a.spawn(Player);
    await party.settle();
    const call = rpcs[1].call(copyOf(b, player), poke, 1).catch((error) => error);
    a.setOwner(player, 'c');
    expect([await network.run(call), calls]).toMatchObject([{ code: 'not-authority' }, []]);
  });

  it('never overtake the spawn of an entity in an interest grid', async () => {
    const Shot = defineReplica('Shot', { x: field.int(), y: field.int() }, { interest: interestGrid({ radius: 9 }) });
    const { party, network, server, a } = await star({ replicas: [Shot] });
    for (const connection of server.connections) connection.viewpoint = { x: 0, y: 0 };
    const calls: string[] = [];
    const [onServer, onA] = party.members.map((member) => {
      const rpcs = new EntityRpcs(member);
      rpcs.handle(Shot, poke, (_, amount) => `${calls.push(`${amount}${member.id}`)}`);
      return rpcs;
    });
    onServer.broadcast(server.spawn(Shot), poke, 1);
    onA.broadcast(a.spawn(Shot), poke, 2);
    await network.run(onA.call(a.spawn(Shot), poke, 3, { to: 'b' }));
    await network.run(onServer.call(server.spawn(Shot), poke, 4, { to: 'a' }));
    expect(calls.sort()).toEqual(['1a', '1b', '1server', '2a', '2b', '2server', '3b', '4a']);
  });

  it("made by an onChange listener do not send the tick's new entities before their first state", async () => {
    const Shot = defineReplica('Shot', { power: field.int({ once: true }), x: field.int() });
    const { party, server, a, b } = await star({ replicas: [Player, Shot] });
    const [, rpcs] = serve([server, a, b]).rpcs;
    const ada = a.spawn(Player);
    await party.settle();
    ada.onChange('x', () => rpcs.broadcast(ada, poke, 1));
    ada.x = 1;
    const shot = a.spawn(Shot, { power: 9, x: 5 });
    await party.settle();
    expect({ ...copyOf(server, shot) }).toEqual({ power: 9, x: 5 });
  });

  it('wait as long for another client as the caller asks', async () => {
    const { party, network, server, a, b } = await star();
    const [, fromA, onB] = serve([server, a, b]).rpcs;
    onB.handle(Player, poke, () => new Promise((resolve) => network.clock.setTimer(15_000, () => resolve('slow'))));
    const player = b.spawn(Player);
    await party.settle();
    const copy = copyOf(a, player);
    expect(await network.run(fromA.call(copy, poke, 1, { timeoutMs: 60_000 }))).toBe('slow');
    await expect(fromA.call(copy, poke, 1, { to: '' })).rejects.toMatchObject({ code: 'invalid-argument' });
  });

  it.each(['a', 'server', 'b'])('time out and are aborted alike when the authority is %s', async (owner) => {
    const { party, network, server, a, b } = await star();
    let runs = 0;
    const [, fromA] = [server, a, b].map((member) => {
      const rpcs = new EntityRpcs(member);
      rpcs.handle(Player, poke, () => new Promise(() => runs++));
      return rpcs;
    });
    const player = server.spawn(Player, {}, { owner });
    await party.settle();
    const call = (options: object) => fromA.call(copyOf(a, player), poke, 1, options).catch(({ code }) => code);
    const neverStarted = [{ signal: AbortSignal.abort() }, { signal: 'stop' }, { timeoutMs: -1 }].map(call);
    await party.settle();
    expect([await Promise.all(neverStarted), runs]).toEqual([['aborted', 'invalid-argument', 'invalid-argument'], 0]);

    const startMs = network.clock.now();
    const stop = new AbortController();
    network.clock.setTimer(500, () => stop.abort());
    const ends = [{ signal: stop.signal }, { timeoutMs: 700 }, {}].map(async (options) => [
      await call(options),
      network.clock.now() - startMs,
    ]);
    expect(await network.run(Promise.all(ends))).toEqual([
      ['aborted', 500],
      ['rpc-timeout', 700],
      ['rpc-timeout', 10_000],
    ]);
  });

  it('are not held at the server for a caller that has gone', async () => {
    const { party, network, server, a, b } = await star();
    const [, fromA, onB] = serve([server, a, b]).rpcs;
    onB.handle(Player, poke, () => new Promise(() => {}));
    const player = b.spawn(Player);
    await party.settle();
    const forward = vi.spyOn(server.peer, 'rpc');
    fromA.call(copyOf(a, player), poke, 1, { timeoutMs: Infinity }).catch(() => {});
    await party.settle();
    await network.run(a.peer.disconnect());
    await party.settle();
    expect(forward.mock.settledResults).toMatchObject([{ type: 'rejected', value: { code: 'aborted' } }]);
  });

  it('never overtake the spawn, even under loss', async () => {
    const { network, server, a, b } = await star({}, { loss: 0.3, jitterMs: 40 });
    const [, rpcs] = serve([server, a, b]).rpcs;
    for (let count = 0; count < 10; count++) {
      const reply = rpcs.call(a.spawn(Player, { name: 'new' }), poke, 1, { to: 'b' });
      expect(await network.run(reply)).toBe('a poked new by 1 at b');
    }
  });

  it.each(['star', 'mesh'])('broadcast once to everyone in a %s', async (topology) => {
    const { party, a, b } = await (topology === 'star' ? star() : mesh({ hostId: 'c' }));
    const { calls, rpcs } = serve(party.members);
    const ada = a.spawn(Player);
    rpcs[party.members.indexOf(a)].broadcast(ada, poke, 1);
    await party.settle();
    expect(calls.sort()).toEqual(party.members.map(({ id }) => `${id}<a`).sort());
    expect(() => rpcs[party.members.indexOf(b)].broadcast(copyOf(b, ada), poke, 1)).toThrow('Only the owner');
  });

  it.each(['star', 'mesh'])(
    'are not broadcast for a peer that only claims to own the entity, in a %s',
    async (topology) => {
      const { party, a, b } = await (topology === 'star' ? star() : mesh({ hostId: 'c' }));
      const { calls, rpcs } = serve(party.members);
      const ada = a.spawn(Player);
      await party.settle();
      b.dereference(copyOf(b, ada));
      const double = new Player();
      b.reference(double, { networkId: ada.networkId });
      rpcs[party.members.indexOf(b)].broadcast(double, poke, 1);
      await party.settle();
      expect(calls).toEqual(['b<b']);
    },
  );

  it("are broadcast by the host on a client's entity, to those that have it", async () => {
    const Hidden = defineReplica('Hidden', {}, { interest: () => false });
    const { party, server, a, b } = await star({ replicas: [Hidden] });
    const heard: string[] = [];
    const [rpcs] = party.members.map((member) => {
      const each = new EntityRpcs(member);
      each.handle(Hidden, poke, (_, __, { from }) => `${heard.push(`${member.id}<${from}`)}`);
      return each;
    });
    rpcs.broadcast(server.spawn(Hidden, {}, { owner: 'a' }), poke, 1);
    await party.settle();
    expect(heard).toEqual(['server<server', 'a<server']);
    expect([a, b].map(({ peer }) => peer.getRpcStatistics().has('poke'))).toEqual([true, false]);
  });

  it('are taken from an owner that the server sends nothing, and show it no entity of a grid', async () => {
    class Listed extends ReplicaConnection {
      override queryConstructionMode() {
        return this.manager.isHost ? 'query-connection-for-replica-list' : super.queryConstructionMode();
      }
    }
    const Shot = defineReplica('Shot', { x: field.int(), y: field.int() }, { interest: interestGrid({ radius: 9 }) });
    const { party, network, server, a } = await star({
      replicas: [Player, Shot],
      allocConnection: (address, manager) => new Listed(address, manager),
    });
    const [onServer, onA] = serve(party.members).rpcs;
    onServer.handle(Shot, poke, () => '');
    for (const connection of server.connections) connection.viewpoint = { x: 0, y: 0 };
    onServer.broadcast(server.spawn(Shot), poke, 1);
    const ada = a.spawn(Player, { name: 'Ada' });
    await party.settle();
    a.pushConnection('server');
    await party.settle();
    expect(await network.run(onA.call(ada, poke, 1, { to: 'server' }))).toBe('a poked Ada by 1 at server');
    expect(a.log).toEqual(['spawn Ada']);
  });

  it('are refused from a peer of a mesh that is connected but not paired', async () => {
    const { party, network, a, b } = await mesh();
    const { calls, rpcs } = serve([a, b]);
    const ada = a.spawn(Player);
    await party.settle();
    a.popConnection('b');
    const call = rpcs[1].call(copyOf(b, ada), poke, 1).catch(({ code }) => code);
    expect([await network.run(call), calls]).toEqual(['rpc-no-object', []]);
  });

  it('run only the handler of their own class', async () => {
    const { server } = await star({ replicas: [Player, Secret] });
    const rpcs = new EntityRpcs(server);
    const [player, secret] = [server.spawn(Player), server.spawn(Secret)];
    rpcs.handle(Player, poke, () => 'replaced');
    const stop = rpcs.handle(Player, poke, () => 'player');
    rpcs.handle(Secret, poke, () => 'secret');
    expect([await rpcs.call(player, poke, 1), await rpcs.call(secret, poke, 1)]).toEqual(['player', 'secret']);
    stop();
    await expect(rpcs.call(player, poke, 1)).rejects.toMatchObject({ code: 'rpc-unknown' });
  });

  it('refuse two names with one hash', async () => {
    const rpcs = new EntityRpcs((await star()).server);
    rpcs.handle(Player, defineRpc('costarring'), () => {});
    expect(() => rpcs.handle(Player, defineRpc('liquid'), () => {})).toThrow('Rename the RPC "liquid"');
  });

  it('on a despawned entity do not reach the next one with its id', async () => {
    const { server } = await star();
    const { calls, rpcs } = serve([server]);
    const old = server.spawn(Player);
    server.despawn(old);
    server.reference(new Player(), { networkId: old.networkId });
    const missing = expect.objectContaining({ code: 'rpc-no-object' });
    await expect(rpcs[0].call(old, poke, 1)).rejects.toEqual(missing);
    expect(() => rpcs[0].broadcast(old, poke, 1)).toThrow(missing);
    expect(calls).toEqual([]);
  });

  it('go on through the server when a bystander leaves, and leave no listener there', async () => {
    const { party, network, server, a, b } = await star();
    const bystander = await party.join('bystander');
    const [, fromA, onB] = serve([server, a, b]).rpcs;
    onB.handle(Player, poke, () => bystander.peer.disconnect().then(() => 'done'));
    const player = b.spawn(Player);
    await party.settle();
    const listeners = server.peer.listenerCount('disconnect');
    expect(await network.run(fromA.call(copyOf(a, player), poke, 1))).toBe('done');
    expect(server.peer.listenerCount('disconnect')).toBe(listeners);
  });

  it('find no entity at a standby that holds it hidden', async () => {
    const { party, network, server, a } = await star({ replicas: [Player, Secret] });
    const [onServer, onA] = serve([server, a]).rpcs;
    onA.handle(Secret, poke, () => 'found');
    Object.assign(server.getConnection('a') ?? {}, { $standby: true });
    const secret = server.spawn(Secret);
    await party.settle();
    await expect(network.run(onServer.call(secret, poke, 1, { to: 'a' }))).rejects.toMatchObject({
      code: 'rpc-no-object',
    });
  });

  it('refuse arguments of the wrong kind at once', async () => {
    const { server } = await star();
    const [rpcs] = serve([server]).rpcs;
    const player = server.spawn(Player);
    const invalid = expect.objectContaining({ code: 'invalid-argument' });
    for (const misuse of [
      () => new EntityRpcs(server.peer as never),
      () => rpcs.handle(undefined as never, poke, () => ''),
      () => rpcs.handle(Player, 'poke' as never, () => ''),
      () => rpcs.handle(Player, poke, undefined as never),
      () => rpcs.broadcast(player, 'poke' as never, 1),
    ]) {
      expect(misuse).toThrow(invalid);
    }
    await expect(rpcs.call(player, undefined as never, 1)).rejects.toEqual(invalid);
  });

  it("fail under their own name, with the handler's words as the cause, by every route", async () => {
    const { party, network, server, a, b } = await star();
    const members = [server, a, b];
    const { rpcs } = serve(members);
    const ada = a.spawn(Player);
    await party.settle();
    for (const [index, member] of members.entries()) {
      expect(await network.run(rpcs[index].call(copyOf(member, ada), poke, 0).catch((error) => error))).toMatchObject({
        code: 'rpc-failed',
        message: expect.stringMatching(/^"poke" failed at "\w+": too gentle$/),
        cause: 'too gentle',
      });
    }
  });

  it('say so when a server forwards them to a peer that has no handlers, or that goes', async () => {
    const { party, network, server, a, b } = await star();
    const [, fromB] = serve([server, b]).rpcs;
    const ada = a.spawn(Player);
    await party.settle();
    const call = () => fromB.call(copyOf(b, ada), poke, 1).catch(({ code }) => code);
    expect(await network.run(call())).toBe('rpc-unknown');
    new EntityRpcs(a).handle(Player, poke, () => new Promise(() => void a.peer.disconnect()));
    expect(await network.run(call())).toBe('disconnected');
  });

  it('are counted by name, except where a server knows none, and still shed their name on the wire', async () => {
    const { party, network, server, a, b } = await star();
    const [, atA, atB] = [server, a, b].map((member) => new EntityRpcs(member));
    const wave = defineRpc('wave');
    atA.handle(Player, wave, () => {});
    const ada = a.spawn(Player);
    await party.settle();
    const statistics = (member: Member) => Object.fromEntries(member.peer.getRpcStatistics());
    await network.run(atB.call(copyOf(b, ada), wave));
    const firstBytes = statistics(b).wave.bytesSent;
    await network.run(atB.call(copyOf(b, ada), wave));
    const { bytesSent, bytesReceived } = statistics(b).wave;
    expect([server, a, b].map((member) => Object.keys(statistics(member)))).toEqual([
      ['replica/0'],
      ['wave'],
      ['wave'],
    ]);
    expect([statistics(a).wave.callsReceived, statistics(b).wave.callsSent]).toEqual([2, 2]);
    expect(bytesSent).toBe(2 * firstBytes - 'replica/0'.length);
    expect(bytesReceived).toBeGreaterThan(0);
  });

  it('reject with the reason', async () => {
    const { party, network, server, a } = await star({ replicas: [Player, Secret] });
    const [onServer, rpcs] = serve([server, a]).rpcs;
    const bot = server.spawn(Player);
    await party.settle();
    const copy = copyOf(a, bot);
    const failure = (call: Promise<unknown>) => network.run(call.catch((error) => error));
    expect(await failure(rpcs.call(copy, poke, 0))).toMatchObject({
      code: 'rpc-failed',
      message: expect.stringContaining('too gentle'),
    });
    expect(await failure(rpcs.call(copy, defineRpc('other'), undefined))).toMatchObject({ code: 'rpc-unknown' });
    expect(await failure(rpcs.call(copy, poke, 1, { timeoutMs: 10 }))).toMatchObject({ code: 'rpc-timeout' });
    server.despawn(bot);
    expect(await failure(rpcs.call(copy, poke, 1))).toMatchObject({ code: 'rpc-no-object' });

    onServer.handle(Secret, poke, () => 'found');
    const guess = new Secret();
    a.reference(guess, { networkId: server.spawn(Secret).networkId });
    expect(await failure(rpcs.call(guess, poke, 1, { to: 'server' }))).toMatchObject({ code: 'rpc-no-object' });
    expect(() => new EntityRpcs(a)).toThrow('already has');
  });
});
