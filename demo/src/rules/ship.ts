import { CENTER, FULL_TURN, glide, pointAt, SHIP_RADIUS } from './arena.ts';
import { COLOR_NAMES, MAX_NAME_LENGTH, type Ship } from './entities.ts';

/** Thrust travels as a whole number from -THRUST_LEVELS to THRUST_LEVELS on each axis. */
export const THRUST_LEVELS = 7;
export const RELOAD_STEPS = 12;
export const STUN_STEPS = 50;
const ACCELERATION = 2100;
const DRAG_PER_SECOND = 5.5;
const KNOCKBACK_SPEED = 620;

/** What a player does in one step. */
export interface ShipInput {
  thrustX: number;
  thrustY: number;
  aim: number;
  /** Present on a shot: the moment that was on the shooter's screen. */
  shotAt?: number;
}

type ShipMotion = Pick<Ship, 'x' | 'y' | 'vx' | 'vy' | 'aim' | 'reloadSteps' | 'stunSteps'>;

/** One step of a ship. The host and the predicting owner both run it, so it uses nothing but its arguments. */
export function stepShip(ship: ShipMotion, input: ShipInput, seconds: number): void {
  const isStunned = ship.stunSteps > 0;
  // Dividing by the length keeps a diagonal from being faster.
  const length = Math.max(THRUST_LEVELS, Math.sqrt(input.thrustX ** 2 + input.thrustY ** 2));
  const push = isStunned ? 0 : ACCELERATION / length;
  ship.vx += (input.thrustX * push - ship.vx * DRAG_PER_SECOND) * seconds;
  ship.vy += (input.thrustY * push - ship.vy * DRAG_PER_SECOND) * seconds;
  // Rounding would otherwise leave a ship creeping for ever.
  if (!input.thrustX && !input.thrustY && Math.abs(ship.vx) + Math.abs(ship.vy) < 8) ship.vx = ship.vy = 0;
  glide(ship, SHIP_RADIUS, seconds);
  ship.aim = input.aim;

  if (isStunned) ship.stunSteps--;
  if (ship.reloadSteps > 0) ship.reloadSteps--;
  if (input.shotAt !== undefined && ship.reloadSteps === 0 && !isStunned) ship.reloadSteps = RELOAD_STEPS;
}

/** Whether the step just taken fired a shot. */
export function hasJustFired(ship: ShipMotion): boolean {
  return ship.reloadSteps === RELOAD_STEPS;
}

export function stun(ship: ShipMotion, shotAngle: number): void {
  ship.stunSteps = STUN_STEPS;
  ship.vx = Math.cos(shotAngle) * KNOCKBACK_SPEED;
  ship.vy = Math.sin(shotAngle) * KNOCKBACK_SPEED;
}

/** The first values of a ship: a free colour, and that colour's place on a circle round the ball. */
export function newShip(others: readonly Ship[]): Pick<Ship, 'x' | 'y' | 'aim' | 'color' | 'name'> {
  const free = COLOR_NAMES.findIndex((_, index) => others.every((ship) => ship.color !== index));
  const color = free < 0 ? others.length % COLOR_NAMES.length : free;
  const aim = ((color % 2) / 2 + Math.floor(color / 2) / COLOR_NAMES.length) * FULL_TURN;
  return { ...pointAt(CENTER, aim, -300), aim, color, name: COLOR_NAMES[color] };
}

/** Takes any text, since it comes from another player. A name with nothing to see goes back to the ship's colour. */
export function rename(ship: Ship, name: string): void {
  // A direction override would also reverse the rest of any sentence that has the name in it.
  const plain = name.replace(/[\p{Control}\p{Bidi_Control}]/gu, '').trim();
  const short = [...plain].slice(0, MAX_NAME_LENGTH).join('');
  ship.name = /[^\s\p{Default_Ignorable_Code_Point}]/u.test(short) ? short : COLOR_NAMES[ship.color];
}
