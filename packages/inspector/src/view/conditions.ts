import type { Peer, SimulatedConditions } from '@rallynet/peer';
import { create, section, setText } from './elements.ts';

/** `perUnit` is what one unit on the slider is worth to the peer. */
const SLIDERS = [
  { key: 'latencyMs', label: 'Latency', max: 500, step: 5, unit: ' ms', perUnit: 1 },
  { key: 'jitterMs', label: 'Jitter', max: 200, step: 1, unit: ' ms', perUnit: 1 },
  { key: 'loss', label: 'Loss', max: 50, step: 1, unit: '%', perUnit: 0.01 },
  { key: 'duplicate', label: 'Duplicates', max: 50, step: 1, unit: '%', perUnit: 0.01 },
  { key: 'bytesPerSecond', label: 'Bandwidth', max: 250, step: 5, unit: ' kB/s', perUnit: 1000 },
] as const;

/** The game's own conditions, and what an inspector last put in their place. */
interface Change {
  before: SimulatedConditions | undefined;
  after: string | undefined;
}

/** Shared, so that one inspector does not take another's conditions for the game's. */
const changes = /* @__PURE__ */ new WeakMap<Peer, Change>();

function changeInForce(peer: Peer): Change | undefined {
  const change = changes.get(peer);
  return change?.after === JSON.stringify(peer.getNetworkSimulator()) ? change : undefined;
}

/** No delay or loss is 0, and no limit is infinite. */
function hasEffect(value = 0): boolean {
  return value > 0 && Number.isFinite(value);
}

/** Sliders for the peer's network simulator. They also show conditions that the game sets itself. */
export class ConditionControls {
  readonly element: HTMLElement;
  readonly #peer: Peer;
  readonly #refreshers: (() => void)[] = [];
  #wasUsed = false;

  constructor(peer: Peer) {
    this.#peer = peer;
    const rows = SLIDERS.map(({ key, label, max, step, unit, perUnit }) => {
      // Bandwidth runs from worst to best, and its last stop is no limit at all.
      const [min, off] = key === 'bytesPerSecond' ? [step, max] : [0, 0];
      const slider = create('input', { type: 'range', min: `${min}`, max: `${max}`, step: `${step}` });
      const readout = create('span');
      slider.setAttribute('aria-label', label);
      slider.oninput = () => {
        const value = slider.valueAsNumber;
        this.#apply({ ...peer.getNetworkSimulator(), [key]: value === off ? undefined : value * perUnit });
      };
      this.#refreshers.push(() => {
        const value = peer.getNetworkSimulator()?.[key] ?? 0;
        slider.valueAsNumber = hasEffect(value) ? value / perUnit : off;
        setText(readout, off && !hasEffect(value) ? 'no limit' : `${Number((value / perUnit).toPrecision(4))}${unit}`);
      });
      return create('label', {}, label, slider, readout);
    });
    const reset = create('button', { type: 'button', onclick: () => this.#apply({}) }, 'Clear conditions');
    this.element = section('Network conditions', ...rows, reset);
  }

  show(): void {
    for (const refresh of this.#refreshers) refresh();
  }

  /** Puts back the game's own conditions, unless it has set others since. */
  undo(): void {
    if (!this.#wasUsed) return;
    const change = changeInForce(this.#peer);
    if (change) this.#peer.applyNetworkSimulator(change.before);
    changes.delete(this.#peer);
    this.#wasUsed = false;
  }

  #apply(conditions: SimulatedConditions): void {
    const peer = this.#peer;
    const { before } = changeInForce(peer) ?? { before: peer.getNetworkSimulator() };
    const isActive = SLIDERS.some(({ key }) => hasEffect(conditions[key]));
    peer.applyNetworkSimulator(isActive ? { ...conditions, bothWays: true } : undefined);
    changes.set(peer, { before, after: JSON.stringify(peer.getNetworkSimulator()) });
    this.#wasUsed = true;
    this.show();
  }
}
