import type { ConnectionStatistics } from '@rallynet/peer';
import type { Report } from '../sampling/monitor.ts';
import { create, formatBytes, formatRate, section, setText } from './elements.ts';
import { Graph } from './graph.ts';

const PATH_NAMES = { direct: 'direct', turn: 'TURN', relay: 'WebSocket relay' };

class ConnectionCard {
  readonly #name = create('bdi');
  readonly #path = create('span', { className: 'path' });
  readonly #ping = new Graph('Ping', 50, (ms) => `${Math.round(ms)} ms`);
  readonly #loss = new Graph('Loss', 0.1, (share) => `${(100 * share).toFixed(1)}%`);
  readonly #sent = new Graph('Sent', 1000, formatRate);
  readonly #received = new Graph('Received', 1000, formatRate);
  readonly element: HTMLElement = create(
    'article',
    {},
    create('h2', {}, this.#name, this.#path),
    ...[this.#ping, this.#loss, this.#sent, this.#received].map((graph) => graph.element),
  );

  show(name: string, history: readonly ConnectionStatistics[]): void {
    const { path, queuedBytes } = history[history.length - 1];
    setText(this.#name, name);
    setText(this.#path, (queuedBytes > 0 ? `${formatBytes(queuedBytes)} queued · ` : '') + PATH_NAMES[path]);
    this.#ping.show(history.map(({ pingMs }) => Math.max(0, pingMs)));
    this.#loss.show(history.map(({ loss }) => loss));
    this.#sent.show(history.map(({ bytesSentPerSecond }) => bytesSentPerSecond));
    this.#received.show(history.map(({ bytesReceivedPerSecond }) => bytesReceivedPerSecond));
  }
}

/** A card of graphs for each connection. */
export class ConnectionList {
  readonly #empty = create('p', {}, 'No connections.');
  readonly element: HTMLElement = section('Connections', this.#empty);
  readonly #cards = new Map<string, ConnectionCard>();

  show(connections: Report['connections'], describe: (id: string) => string): void {
    this.#empty.hidden = connections.size > 0;
    for (const [id, card] of this.#cards) {
      if (connections.has(id)) continue;
      card.element.remove();
      this.#cards.delete(id);
    }
    for (const [id, history] of connections) {
      const card = this.#cards.get(id) ?? new ConnectionCard();
      if (!this.#cards.has(id)) this.element.append(card.element);
      this.#cards.set(id, card);
      card.show(describe(id), history);
    }
  }
}
