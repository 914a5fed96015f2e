import { describe, expect, it } from 'vitest';
import { defineReplica, field, ReplicaManager } from '../index.ts';
import { lastInputOf, readState, setLastInput, sourceOf, teleport, teleportsOf, typeOf } from '../internal.ts';
import { copyOf, type Member, Player, star } from '../testing/party.ts';

function record(member: Member) {
  const states: { x: number; atMs: number; settled: boolean; restedUntilMs?: number; teleports: number }[] = [];
  member.$hooks.applied = (entity, atMs, settled, restedUntilMs) =>
    states.push({ x: (entity as { x?: number }).x ?? 0, atMs, settled, restedUntilMs, teleports: teleportsOf(entity) });
  return states;
}

describe('the time of a state', () => {
  it("is its owner's tick time, through a relay at another rate and with jitter", async () => {
    const { party, b } = await star({}, { jitterMs: 30, loss: 0.05 });
    const owner = await party.join('owner', { tickRate: 25 });
    const runner = owner.spawn(Player);
    owner.on('tick', (tick) => (runner.x = tick));
    const states = record(b);
    await party.settle(5000);
    expect(states.length).toBeGreaterThan(60);
    expect(states.filter(({ x, atMs }) => atMs !== x * 40)).toEqual([]);
    expect(sourceOf(copyOf(b, runner))).toBe('owner');
  });

  it('says when the entity settled, and when it last rested even if updates were lost', async () => {
    const { party, network, server, a } = await star();
    const door = server.spawn(Player);
    await party.settle();
    const states = record(a);
    let startMs = 0;
    network.setConditions({ loss: 1 });
    server.on('tick', (tick) => {
      startMs ||= tick * 50;
      if (door.x === 2) network.setConditions({ loss: 0 });
      if (door.x < 4) door.x++;
    });
    await party.settle();
    expect(states).toMatchObject([
      { x: 3, atMs: startMs + 100, settled: false, restedUntilMs: startMs - 50 },
      { x: 4, atMs: startMs + 150, settled: false, restedUntilMs: startMs - 50 },
      { x: 4, atMs: startMs + 200, settled: true, restedUntilMs: undefined },
    ]);
  });

  it('is given for the state that an entity arrives with', async () => {
    const { party, server } = await star();
    server.spawn(Player, { x: 3 });
    const late = await party.add('late');
    const states = record(late);
    await party.settle();
    await party.connect(late, server);
    await party.settle();
    expect(states).toMatchObject([{ x: 3, settled: true }]);
  });

  it('names no rest once the entity has been moving for long', async () => {
    const { party, server, a } = await star();
    const runner = server.spawn(Player);
    const states = record(a);
    server.on('tick', () => runner.x++);
    await party.settle(2000);
    expect(states.at(-1)).toMatchObject({ settled: false, restedUntilMs: undefined });
  });

  it.each(['server', 'a'])('is the same for a type with an owner-only field, written by %s', async (owner) => {
    const play = async (ownerOnly: boolean) => {
      const Pawn = defineReplica('Pawn', { x: field.int(), gold: field.int({ ownerOnly }) });
      const { party, server, a, b } = await star({ replicas: [Pawn] });
      const writer = owner === 'a' ? a : server;
      const pawn = writer.spawn(Pawn);
      await party.settle();
      const states = record(b);
      writer.on('tick', () => pawn.x < 4 && pawn.x++);
      await party.settle();
      teleport(pawn);
      await party.settle();
      return states;
    };
    const plain = await play(false);
    expect(plain.at(-1)).toMatchObject({ x: 4, settled: true, teleports: 1 });
    expect(await play(true)).toEqual(plain);
  });

  it('is not given for a spawn that another peer is to write, and still is for the next', () => {
    const Pawn = defineReplica('Pawn', {}, { authority: 'host', spawnBy: 'anyone' });
    const manager = new ReplicaManager({ role: 'client', replicas: [Pawn, Player] });
    const types: unknown[] = [];
    manager.$hooks.sampled = (entity) => types.push(typeOf(entity));
    for (const Type of [Pawn, Player]) manager.spawn(Type);
    manager.update();
    expect(types).toEqual([Player]);
  });

  it('reaches the authority too, after each tick has quantised it', () => {
    const manager = new ReplicaManager({ role: 'server', replicas: [Player] });
    const calls: unknown[] = [];
    manager.$hooks.sampled = (entity, atMs, settled) => calls.push([readState(entity).x, atMs, settled]);
    manager.$hooks.ticked = (timeMs) => calls.push(timeMs);
    const entity = manager.spawn(Player, { x: 1.234 });
    for (let count = 0; count < 3; count++) manager.update();
    expect(calls).toEqual([[1.2, 50, false], 50, [1.2, 100, true], 100, 150]);
    expect([entity.x, typeOf(entity), manager.$timeMs]).toEqual([1.234, Player, 150]);
  });
});

describe('the marks on a state', () => {
  it('count teleports with the state that jumps', async () => {
    const { party, a, b } = await star({}, { loss: 0.2 });
    const ada = a.spawn(Player);
    const states = record(b);
    a.on('tick', (tick) => {
      if (tick % 3) return;
      ada.x++;
      teleport(ada);
    });
    await party.settle(8000);
    expect(states.at(-1)?.x).toBeGreaterThan(32);
    expect(states.filter(({ x, teleports }) => teleports !== x % 16)).toEqual([]);
  });

  it('tell the owner, and nobody else, the last input applied', async () => {
    const Pawn = defineReplica('Pawn', { x: field.int() }, { authority: 'host' });
    const { party, server, a, b } = await star({ replicas: [Pawn] });
    const pawn = server.spawn(Pawn, {}, { owner: 'a' });
    await party.settle();
    const seen = record(b);
    for (const input of [1, 65_535, 65_538]) {
      setLastInput(pawn, input);
      await party.settle();
      expect(lastInputOf(copyOf(a, pawn))).toBe(input % 65_536);
    }
    expect([seen, lastInputOf(copyOf(b, pawn))]).toEqual([[], 0]);
  });
});
