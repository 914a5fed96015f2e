import { angleTo, clamp, type Point, pointAt } from '../rules/arena.ts';
import type { Intent, ShipView } from '../rules/scene.ts';
import { Stick } from './stick.ts';

const ORIGIN = { x: 0, y: 0 };
const [FIRE_BUTTON, FLY_BUTTON] = [1, 2];
/** By position on the keyboard, so that they suit every layout. */
const KEYS = {
  left: ['KeyA', 'ArrowLeft'],
  right: ['KeyD', 'ArrowRight'],
  up: ['KeyW', 'ArrowUp'],
  down: ['KeyS', 'ArrowDown'],
  fire: ['Space'],
};

/** How the screen maps to the arena. */
export interface Projection {
  toArena(point: Point): Point;
  directionToArena(direction: Point): Point;
}

/** Whether the focused element has its own use for a key. */
function isClaimed({ target, code }: KeyboardEvent): boolean {
  if (target instanceof HTMLInputElement && target.type !== 'range' && target.type !== 'checkbox') return true;
  return target !== document.body && !(target instanceof HTMLCanvasElement) && !code.startsWith('Key');
}

/** Keyboard, mouse and touch. Each is enough by itself. */
export class Controls {
  /** When a person last steered or fired, on the clock of `performance.now()`. */
  lastUsedMs = Number.NEGATIVE_INFINITY;
  readonly #keys = new Set<string>();
  readonly #flyStick: Stick;
  readonly #fireStick: Stick;
  #mouse?: Point;
  #buttons = 0;
  /** Catches a press that is over before the next step. */
  #wasTapped = false;

  constructor(canvas: HTMLCanvasElement, flyStick: HTMLElement, fireStick: HTMLElement) {
    this.#flyStick = new Stick(flyStick);
    this.#fireStick = new Stick(fireStick);

    addEventListener('keydown', (event) => {
      // Gives the keys back to the game, from whichever control has them.
      if (event.key === 'Escape' && !event.isComposing) document.querySelector<HTMLElement>(':focus')?.blur();
      if (event.ctrlKey || event.metaKey || event.altKey || isClaimed(event)) return;
      if (!Object.values(KEYS).some((codes) => codes.includes(event.code))) return;
      event.preventDefault();
      this.#keys.add(event.code);
      this.#wasTapped ||= KEYS.fire.includes(event.code);
    });
    addEventListener('keyup', (event) => this.#keys.delete(event.code));
    addEventListener('blur', () => this.#keys.clear());

    canvas.addEventListener('contextmenu', (event) => event.preventDefault());
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      if (event.pointerType === 'mouse') {
        this.#wasTapped ||= event.buttons === FIRE_BUTTON;
        this.#track(event);
      } else {
        (event.offsetX < canvas.clientWidth / 2 ? this.#flyStick : this.#fireStick).press(event);
      }
    });
    canvas.addEventListener('pointermove', (event) => this.#track(event));
    canvas.addEventListener('lostpointercapture', (event) => {
      this.#buttons = 0;
      this.#flyStick.release(event);
      this.#fireStick.release(event);
    });
    canvas.addEventListener('pointerleave', () => {
      this.#mouse = undefined;
    });
  }

  /** What the person wants of `ship` now. */
  read(ship: ShipView, projection: Projection): Intent {
    const held = (name: keyof typeof KEYS): number => Number(KEYS[name].some((code) => this.#keys.has(code)));
    const cursor = this.#mouse && projection.toArena(this.#mouse);
    const { x, y } = this.#flyStick.tilt;
    let thrust = projection.directionToArena({
      x: clamp(x + held('right') - held('left'), -1, 1),
      y: clamp(y + held('down') - held('up'), -1, 1),
    });
    if (cursor && this.#buttons & FLY_BUTTON) thrust = pointAt(ORIGIN, angleTo(ship, cursor), 1);

    const fireTilt = projection.directionToArena(this.#fireStick.tilt);
    const isThrusting = Math.hypot(thrust.x, thrust.y) > 0.1;
    let aim = isThrusting ? angleTo(ORIGIN, thrust) : ship.aim;
    if (cursor) aim = angleTo(ship, cursor);
    if (Math.hypot(fireTilt.x, fireTilt.y) > 0.2) aim = angleTo(ORIGIN, fireTilt);

    const fire = this.#wasTapped || this.#fireStick.isHeld || held('fire') > 0 || (this.#buttons & FIRE_BUTTON) > 0;
    this.#wasTapped = false;
    if (fire || isThrusting) this.lastUsedMs = performance.now();
    return { thrust, aim, fire };
  }

  #track(event: PointerEvent): void {
    this.#flyStick.move(event);
    this.#fireStick.move(event);
    if (event.pointerType !== 'mouse') return;
    this.#mouse = { x: event.offsetX, y: event.offsetY };
    this.#buttons = event.buttons;
  }
}
