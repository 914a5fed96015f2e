import { HISTORY_SAMPLES } from '../sampling/monitor.ts';
import { create, setText } from './elements.ts';

const SVG = 'http://www.w3.org/2000/svg';
const HEIGHT = 100;
const HEADROOM = 1.15;

/** One quantity over time, newest on the right, with its value now. */
export class Graph {
  readonly element: HTMLElement;
  readonly #value = create('b');
  readonly #line = document.createElementNS(SVG, 'polyline');
  readonly #area = document.createElementNS(SVG, 'polygon');
  readonly #format: (value: number) => string;
  readonly #minScale: number;

  /** The graph is never scaled to less than `minScale`, so that noise on a quiet link looks small. */
  constructor(name: string, minScale: number, format: (value: number) => string) {
    this.#format = format;
    this.#minScale = minScale;
    const svg = document.createElementNS(SVG, 'svg');
    svg.setAttribute('viewBox', `0 0 ${HISTORY_SAMPLES - 1} ${HEIGHT}`);
    svg.setAttribute('preserveAspectRatio', 'none');
    svg.append(this.#area, this.#line);
    const caption = create('figcaption', {}, `${name} `, this.#value);
    this.element = create('figure', { className: name.toLowerCase() }, caption, svg);
  }

  show(values: readonly number[]): void {
    const peak = Math.max(...values);
    const scale = HEADROOM * Math.max(peak, this.#minScale);
    const start = HISTORY_SAMPLES - values.length;
    const points = values
      .map((value, index) => `${start + index},${(HEIGHT * (1 - value / scale)).toFixed(1)}`)
      .join(' ');
    this.#line.setAttribute('points', points);
    this.#area.setAttribute('points', `${start},${HEIGHT} ${points} ${HISTORY_SAMPLES - 1},${HEIGHT}`);
    setText(this.#value, this.#format(values[values.length - 1]));
    this.element.title = `Peak: ${this.#format(peak)}`;
  }
}
