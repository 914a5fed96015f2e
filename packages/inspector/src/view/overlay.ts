import type { Peer } from '@rallynet/peer';
import type { ReplicaManager } from '@rallynet/replica';
import { listEntities } from '../sampling/entities.ts';
import type { Report } from '../sampling/monitor.ts';
import type { Usage } from '../sampling/rates.ts';
import { ConditionControls } from './conditions.ts';
import { ConnectionList } from './connections.ts';
import { makeDraggable } from './drag.ts';
import { create, formatBytes, formatRate, section, setText } from './elements.ts';
import { STYLES } from './styles.ts';
import { Table } from './table.ts';

/** Events that a game listens for on the window. Releases pass, so that no key of the game's gets stuck. */
const KEPT_EVENTS = [
  'keydown',
  'keypress',
  'pointerdown',
  'mousedown',
  'touchstart',
  'click',
  'dblclick',
  'auxclick',
  'contextmenu',
  'wheel',
];

function toCells({ name, count, sentPerSecond, receivedPerSecond, bytesSent, bytesReceived }: Usage): string[] {
  return [
    name,
    `${count}`,
    formatRate(sentPerSecond),
    formatRate(receivedPerSecond),
    formatBytes(bytesSent + bytesReceived),
  ];
}

/** The panel itself. A shadow root keeps the page's styles out and its own in. */
export class Overlay {
  readonly element: HTMLElement = document.createElement('rallynet-inspector');
  readonly #peer: Peer;
  readonly #replicas: ReplicaManager | undefined;
  readonly #conditions: ConditionControls;
  readonly #totals = create('span');
  readonly #body = create('div', { className: 'body' });
  readonly #connections = new ConnectionList();
  readonly #types = new Table(['Type', 'Count', 'Sent', 'Received', 'Total']);
  readonly #rpcs = new Table(['RPC', 'Calls', 'Sent', 'Received', 'Total']);
  readonly #entities = new Table(['Type', 'Id', 'Owner']);
  readonly #entityCount = create('p');
  readonly #filter = create('input', { type: 'search', placeholder: 'Filter by type, id or owner' });

  constructor(peer: Peer, replicas: ReplicaManager | undefined, onClose: () => void) {
    this.#peer = peer;
    this.#replicas = replicas;
    this.#conditions = new ConditionControls(peer);
    this.#filter.oninput = () => this.#showEntities();
    this.#entities.element.className = 'entity-list';
    const types = section('Bytes by entity type', this.#types.element);
    const entities = section('Entities', this.#filter, this.#entityCount, this.#entities.element);
    types.hidden = entities.hidden = !replicas;
    const rpcs = section('Bytes by RPC', this.#rpcs.element);
    this.#body.append(this.#connections.element, this.#conditions.element, types, rpcs, entities);

    const fold = create('button', { type: 'button' }, 'Hide');
    fold.onclick = () => {
      this.#body.hidden = !this.#body.hidden;
      setText(fold, this.#body.hidden ? 'Show' : 'Hide');
    };
    const close = create('button', { type: 'button', onclick: onClose }, 'Close');
    const header = create('header', {}, create('b', {}, 'rallynet'), this.#totals, fold, close);
    const panel = create('section', {}, header, this.#body);
    panel.setAttribute('aria-label', 'Network inspector');
    makeDraggable(panel, header);

    // A constructed sheet needs no 'unsafe-inline' in the page's content policy, as a style element would.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    const root = this.element.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [sheet];
    root.append(panel);
    for (const type of KEPT_EVENTS) root.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
    // A clicked control would keep the focus, and with it the game's keys. A click made by a key has no detail.
    panel.addEventListener('click', ({ detail }) => {
      if (detail > 0) root.querySelector<HTMLElement>(':focus:not([type=search])')?.blur();
    });
  }

  show({ connections, types, rpcs }: Report): void {
    let [sent, received] = [0, 0];
    for (const history of connections.values()) {
      sent += history[history.length - 1].bytesSentPerSecond;
      received += history[history.length - 1].bytesReceivedPerSecond;
    }
    const totals = [`↑ ${formatRate(sent)}`, `↓ ${formatRate(received)}`];
    // A narrow title bar may wrap between the two, and not inside one.
    setText(this.#totals, totals.map((total) => total.replaceAll(' ', '\u00a0')).join(' '));
    if (this.#body.hidden) return;
    this.#connections.show(connections, this.#describe);
    this.#conditions.show();
    this.#types.show(types.map(toCells));
    this.#rpcs.show(rpcs.map(toCells));
    this.#showEntities();
  }

  remove(): void {
    this.#conditions.undo();
    this.element.remove();
  }

  readonly #describe = (id: string): string => {
    const roles = [id === this.#peer.getInternalId() && 'you', id === this.#replicas?.hostId && 'host'].filter(Boolean);
    return roles.length > 0 ? `${id} (${roles.join(', ')})` : id;
  };

  #showEntities(): void {
    if (!this.#replicas) return;
    const { rows, matches } = listEntities(this.#replicas, this.#filter.value, this.#describe);
    this.#entities.show(rows.map(({ type, networkId, owner }) => [type, `${networkId}`, owner]));
    setText(this.#entityCount, `Showing ${rows.length} of ${matches}`);
  }
}
