import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ARENA_HEIGHT, ARENA_WIDTH, CENTER, distance, SHIP_RADIUS } from './arena.ts';
import { moveBall } from './ball.ts';
import { Ball, COLOR_NAMES, MAX_NAME_LENGTH, Ship } from './entities.ts';
import { endRound, WINNING_SCORE } from './match.ts';
import { hasJustFired, newShip, RELOAD_STEPS, rename, STUN_STEPS, stepShip, stun } from './ship.ts';
import { MAX_MOTES_PER_SHOT, SHOT_RANGE, traceShot } from './shot.ts';

const makeShip = (values = {}) => Object.assign(new Ship(), CENTER, values);
const fly = (ship: Ship, steps: number, input = {}) => {
  for (let step = 0; step < steps; step++) stepShip(ship, { thrustX: 0, thrustY: 0, aim: 0, ...input }, 1 / 60);
  return ship;
};

describe('a ship', () => {
  it('stays inside the walls, whatever it is asked', () => {
    const thrust = fc.integer({ min: -7, max: 7 });
    fc.assert(
      fc.property(fc.array(fc.record({ thrustX: thrust, thrustY: thrust })), (inputs) => {
        const ship = makeShip();
        for (const input of inputs) fly(ship, 90, input);
        expect(Math.min(ship.x, ship.y, ARENA_WIDTH - ship.x, ARENA_HEIGHT - ship.y)).toBeGreaterThanOrEqual(
          SHIP_RADIUS,
        );
      }),
    );
  });

  it('is no faster on a diagonal, and comes to rest', () => {
    const straight = fly(makeShip(), 30, { thrustX: 7 });
    const diagonal = fly(makeShip(), 30, { thrustX: 7, thrustY: 7 });
    expect(distance(straight, CENTER)).toBeGreaterThan(100);
    expect(distance(diagonal, CENTER)).toBeCloseTo(distance(straight, CENTER));
    expect(fly(diagonal, 90)).toMatchObject({ vx: 0, vy: 0 });
  });

  it('fires no faster than it reloads, and not while stunned', () => {
    const shots = (ship: Ship, steps: number) =>
      Array.from({ length: steps }, () => hasJustFired(fly(ship, 1, { shotAt: 0 }))).filter(Boolean).length;
    expect(shots(makeShip(), 10 * RELOAD_STEPS)).toBe(10);
    const stunned = makeShip();
    stun(stunned, 0);
    expect(shots(stunned, STUN_STEPS)).toBe(0);
    expect(shots(stunned, 1)).toBe(1);
  });

  it('starts with a colour and a place of its own', () => {
    const ships: Ship[] = [];
    for (const _ of COLOR_NAMES) ships.push(makeShip(newShip(ships)));
    expect(ships.map(({ name }) => name)).toEqual(COLOR_NAMES);
    for (const [index, ship] of ships.entries()) {
      for (const other of ships.slice(index + 1)) expect(distance(ship, other)).toBeGreaterThan(100);
    }
  });

  it('takes any name, cut between characters', () => {
    const ship = makeShip();
    rename(ship, ` ${'🚀'.repeat(MAX_NAME_LENGTH + 1)}`);
    expect(ship.name).toBe('🚀'.repeat(MAX_NAME_LENGTH));
    rename(ship, '  ');
    expect(ship.name).toBe('Aqua');
  });

  it.each([
    ['\u202eAda', 'Ada'],
    ['A\u2067d\na', 'Ada'],
    ['\u200b\u3164 \u200d', 'Aqua'],
    ['👩\u200d🚀', '👩\u200d🚀'],
    ['שלום', 'שלום'],
  ])('has a name that shows, and leaves the words around it alone (%j)', (given, kept) => {
    const ship = makeShip();
    rename(ship, given);
    expect(ship.name).toBe(kept);
  });
});

describe('a shot', () => {
  const ahead = (length: number, aside = 0) => ({ x: CENTER.x + length, y: CENTER.y + aside });
  const trace = (ships: (typeof CENTER)[], motes: (typeof CENTER)[] = [], from = CENTER) =>
    traceShot(from, 0, { ships, motes, positionOf: (point) => point });

  it('stops at the nearest ship in its way, and spares the motes behind it', () => {
    const result = trace([ahead(300), ahead(200), ahead(-50), ahead(100, 40)], [ahead(250), ahead(150)]);
    expect(result).toEqual({ length: 200, ship: ahead(200), motes: [ahead(150)] });
  });

  it('ends at its range or at a wall', () => {
    expect(trace([ahead(SHOT_RANGE + 1)])).toMatchObject({ length: SHOT_RANGE, ship: undefined });
    expect(trace([], [], { x: ARENA_WIDTH - 70, y: 100 }).length).toBe(70);
  });

  it('bursts only the nearest few motes', () => {
    const motes = Array.from({ length: 20 }, (_, index) => ahead(10 + index));
    expect(trace([], motes.toReversed()).motes).toEqual(motes.slice(0, MAX_MOTES_PER_SHOT));
  });
});

it.each([20, 60, 144])('the ball keeps up with a ship at %i moves a second', (rate) => {
  const ball = Object.assign(new Ball(), { x: 100, y: 400 });
  for (let move = 0; move < 2 * rate; move++) moveBall(ball, 1 / rate, { x: 140 + (380 * move) / rate, y: 400 });
  expect(900 - ball.x).toBeGreaterThan(30);
  expect(900 - ball.x).toBeLessThan(90);
});

it('a round ends at the winning score, and the next starts from nothing', () => {
  const ships = [makeShip({ score: 10 }), makeShip({ score: WINNING_SCORE - 1 })];
  expect(endRound(ships)).toBeUndefined();
  ships[1].score++;
  expect(endRound(ships)).toBe(ships[1]);
  expect(ships.map(({ score }) => score)).toEqual([0, 0]);
});
