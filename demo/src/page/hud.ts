import { SHIP_COLORS } from '../drawing/palette.ts';
import type { SessionState } from '../network/session.ts';
import { WINNING_SCORE } from '../rules/match.ts';
import type { Scene, ShipView } from '../rules/scene.ts';
import { byId, create, setText } from './elements.ts';
import { describeObjective, describeStatus } from './words.ts';

function scoreOf(ship: ShipView, isMine: boolean): HTMLElement {
  const tags = [isMine && 'you', ship.isHost && 'host', ship.isAway && 'away'].filter((tag) => tag !== false);
  const item = create(
    'li',
    ship.isAway ? 'away' : '',
    create('bdi', 'name', ship.name),
    create('span', 'tags', tags.join(' · ')),
    create('span', 'score', String(ship.score)),
  );
  item.style.setProperty('--color', SHIP_COLORS[ship.color]);
  item.style.setProperty('--progress', `${(100 * ship.score) / WINNING_SCORE}%`);
  return item;
}

/** The words around and over the arena: status, scores, the objective and announcements. */
export class Hud {
  #shownScores = '';

  constructor(onRetry: () => void) {
    byId('retry').addEventListener('click', onRetry);
  }

  update(state: SessionState, scene: Scene, isOnAutopilot: boolean): void {
    const { tone, summary, detail } = describeStatus(state);
    setText(byId('status'), summary);
    byId('status').dataset.tone = byId('notice').dataset.tone = tone;
    byId('notice').hidden = !detail;
    byId('retry').hidden = state.kind !== 'failed';
    setText(byId('notice-title'), summary);
    setText(byId('notice-detail'), detail ?? '');
    setText(byId('objective'), isOnAutopilot && scene.mine ? 'On autopilot until you steer' : describeObjective(scene));

    const ships = scene.ships.toSorted((a, b) => a.color - b.color);
    const scores = JSON.stringify(
      ships.map((ship) => [ship.name, ship.score, ship.isHost, ship.isAway, ship === scene.mine]),
    );
    if (scores === this.#shownScores) return;
    this.#shownScores = scores;
    byId('scores').replaceChildren(...ships.map((ship) => scoreOf(ship, ship === scene.mine)));
  }

  announce(text: string, color: string): void {
    const banner = create('span', '', text);
    banner.style.color = color;
    byId('banner').replaceChildren(banner);
  }
}
