import {
  defineReplica,
  field,
  predict,
  type Recorder,
  type Replay,
  type Replica,
  type ReplicaType,
  type Room,
  saveWorld,
  struct,
  u8,
} from 'rallynet';
import { expectTypeOf } from 'vitest';

declare const room: Room;
declare const replay: Replay;
declare const recorder: Recorder;

const Player = defineReplica('Player', { x: field.float(), name: field.string() });
const Rock = defineReplica('Rock', { x: field.float(), mass: field.int() });
type Player = InstanceType<typeof Player>;
type Rock = InstanceType<typeof Rock>;

class Hero extends Player {
  sprite = 'hero.png';

  watch() {
    this.onChange('name', (name, previous) => name.startsWith(previous));
    // @ts-expect-error: not a field
    this.onChange('owner', () => {});
  }
}

const player = room.spawn(Player, { name: 'Ada' });
expectTypeOf(player).toEqualTypeOf<Player>();
expectTypeOf(room.spawn(Hero, { sprite: 'ada.png' })).toEqualTypeOf<Hero>();
expectTypeOf(room.all(Hero)).toEqualTypeOf<Hero[]>();
expectTypeOf(room.replicas.all()).toEqualTypeOf<Replica[]>();
expectTypeOf(room.smoothed(player).x).toEqualTypeOf<number>();
player.onChange('x', (x, previous) => expectTypeOf([x, previous]).toEqualTypeOf<number[]>());
room.on('spawn', (entity) => entity instanceof Rock && entity.onChange('mass', (mass) => mass.toFixed()));

// @ts-expect-error: no such field
room.spawn(Player, { z: 1 });
// @ts-expect-error: not a field
room.replicas.spawn(Player, { owner: 'me' });
// @ts-expect-error: a name is text
room.spawn(Player, { name: 5 });
// @ts-expect-error: not a field
player.onChange('owner', () => {});
// @ts-expect-error: a view is for reading
room.smoothed(player).x = 1;
// @ts-expect-error: a view has only what replicates
room.smoothed(room.spawn(Hero)).sprite;

// Code that serves several types has the fields that they share.
for (const Type of [Player, Rock]) {
  expectTypeOf(room.all(Type)).toEqualTypeOf<(Player | Rock)[]>();
  expectTypeOf(room.replicas.all(Type)).toEqualTypeOf<(Player | Rock)[]>();
  expectTypeOf(replay.all(Type)).toEqualTypeOf<(Player | Rock)[]>();
  expectTypeOf(room.replicas.spawn(Type, { x: 1 })).toEqualTypeOf<Player | Rock>();
  const entity = room.spawn(Type, { x: 1 });
  entity.onChange('x', (x) => x.toFixed());
  room.smoothed(entity).x.toFixed();
  // @ts-expect-error: a player has no mass
  entity.onChange('mass', () => {});
  // @ts-expect-error: a player has no mass
  room.spawn(Type, { mass: 1 });
}

export function follow<E extends Replica & { x: number }>(Type: new () => E): E[] {
  const entity: E = room.spawn(Type);
  entity.onChange('x', (x) => x.toFixed());
  room.smoothed(entity).x.toFixed();
  return room.all(Type);
}

export function firstX<State extends { x: number }>(Type: ReplicaType<State>): number {
  return room.all(Type)[0].x;
}

export function place<T extends typeof Player>(Type: T): Player {
  return room.spawn(Type, { x: 1 });
}

export function watch(entity: Readonly<Player>): () => void {
  return entity.onChange('x', (x) => x.toFixed());
}

export function countOf<T extends ReplicaType<{ x: number }>>(Type: T): number {
  return room.all(Type).filter((entity) => entity.x > 0).length;
}

predict(room, Hero, {
  input: struct({ thrust: u8 }),
  sample: (hero) => ({ thrust: hero.sprite.length }),
  step: (state, { thrust }) => {
    state.x += thrust;
    // @ts-expect-error: a predicted state has only what replicates
    state.sprite;
  },
});

new Blob([saveWorld(room), recorder.stop()]);
