// Wires the parts together: controls → session → scene → renderer and page.
import { BALL_COLOR, BURST_COLOR, SHIP_COLORS } from './drawing/palette.ts';
import { Renderer } from './drawing/renderer.ts';
import { Controls } from './input/controls.ts';
import type { Feat, Shot } from './network/messages.ts';
import type { Player } from './network/player.ts';
import { Session } from './network/session.ts';
import { readAddress } from './page/address.ts';
import { Chat } from './page/chat.ts';
import { byId } from './page/elements.ts';
import { Hud } from './page/hud.ts';
import { setUpInvitations } from './page/invitations.ts';
import { Panel } from './page/panel.ts';
import { leaveRejoinKey, takeRejoinKey } from './page/rejoin-key.ts';
import { autopilot } from './rules/autopilot.ts';
import { POINTS } from './rules/match.ts';
import type { Intent, Scene, ShipView } from './rules/scene.ts';

/** The second player goes back on autopilot after this long untouched. */
const IDLE_MS = 8000;
const EMPTY_SCENE: Scene = { ships: [], motes: [] };

const address = readAddress();
const canvas = byId<HTMLCanvasElement>('arena');
const renderer = new Renderer(canvas, byId('floor'));
const controls = new Controls(canvas, byId('fly-stick'), byId('fire-stick'));
let scene = EMPTY_SCENE;

const session = new Session({
  roomName: address.roomName,
  connection: () => ({ signaling: address.signaling }),
  rejoinKey: takeRejoinKey(),
  intent,
  onBeam: (shipId, end) => renderer.effects.beam(shipId, end),
  onShot: showShot,
  onFeat: showFeat,
  onChat: (ship, text) => chat.add(ship?.name ?? 'Someone', SHIP_COLORS[ship?.color ?? 0], text),
  onState: (state) => state.kind === 'joined' && welcome(state.player),
});
const hud = new Hud(() => void session.join());
const chat = new Chat((text) => session.player?.say(text) ?? false);
const panel = new Panel(session, address.isBeside);

function isOnAutopilot(): boolean {
  return address.isBeside && performance.now() - controls.lastUsedMs > IDLE_MS;
}

function intent(): Intent {
  const wanted = scene.mine && controls.read(scene.mine, renderer.camera);
  return wanted && !isOnAutopilot() ? wanted : autopilot(scene, performance.now() / 1000);
}

function shipById(id?: number): ShipView | undefined {
  return scene.ships.find(({ networkId }) => networkId === id);
}

function showShot({ bursts, victimId }: Shot): void {
  for (const at of bursts) renderer.effects.burst(at, BURST_COLOR, 20);
  const victim = shipById(victimId);
  if (victim) renderer.effects.burst(victim, SHIP_COLORS[victim.color], 80);
}

function showFeat({ kind, shipId, at }: Feat): void {
  const ship = shipById(shipId);
  if (!ship) return;
  const color = SHIP_COLORS[ship.color];
  renderer.effects.burst(at, BALL_COLOR, 150);
  renderer.effects.burst(at, color, kind === 'win' ? 420 : 220);
  hud.announce(kind === 'win' ? `${ship.name} wins the round` : `${ship.name} +${POINTS.goal}`, color);
}

function welcome(player: Player): void {
  panel.adopt(player);
  player.room.on('host', (hostId) => {
    const ship = player.scene().ships.find(({ isHost }) => isHost);
    hud.announce(
      hostId === player.room.id ? 'You are the host now' : `${ship?.name ?? 'The server'} is the host now`,
      BALL_COLOR,
    );
  });
}

function frame(): void {
  renderer.draw(refreshScene());
  requestAnimationFrame(frame);
}

function refreshScene(): Scene {
  scene = session.player?.scene() ?? EMPTY_SCENE;
  return scene;
}

document.body.classList.toggle('beside', address.isBeside);
setUpInvitations(address);
addEventListener('pagehide', () => {
  if (!session.player && session.rejoinKey) leaveRejoinKey(session.rejoinKey);
});
// Text needs no more than this, and unlike frames it goes on in a hidden tab.
setInterval(() => {
  hud.update(session.state, document.hidden ? refreshScene() : scene, isOnAutopilot());
  panel.update();
}, 100);
setInterval(() => panel.updateTraffic(), 1000);
requestAnimationFrame(frame);
void session.join();
