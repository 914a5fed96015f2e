import type { Room } from 'rallynet';
import type { Inspector } from 'rallynet/inspector';
import type { SimulatedConditions } from 'rallynet/peer';
import type { Player } from '../network/player.ts';
import type { Session } from '../network/session.ts';
import { TrafficMeter } from '../network/traffic.ts';
import { MAX_NAME_LENGTH, MAX_SWARM, Match } from '../rules/entities.ts';
import { byId, setText } from './elements.ts';
import { describeRate } from './words.ts';

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);
/** A call fails if the host goes meanwhile. The panel then shows the true value again. */
const ignore = (): void => {};

/** The second player has no panel, and follows the switches of the page around it. */
function switchOf(id: 'smoothing' | 'prediction', isBeside: boolean): boolean {
  const page = isBeside && frameElement ? frameElement.ownerDocument : document;
  return page.querySelector<HTMLInputElement>(`#${id}`)?.checked ?? true;
}

function describeKill(room?: Room): { canKill: boolean; text: string } {
  if (room?.status !== 'connected') return { canKill: false, text: 'Waiting for a host.' };
  if (!room.players.includes(room.hostId)) return { canKill: false, text: 'A dedicated server hosts this arena.' };
  if (room.players.length < 2) return { canKill: false, text: 'Add a second player to take over first.' };
  return { canKill: true, text: 'Another player takes over, and the game goes on.' };
}

/** The controls beside the arena. */
export class Panel {
  readonly #session: Session;
  readonly #isBeside: boolean;
  /** What our own sliders last set. They also show what the inspector sets, which must end with the inspector. */
  #conditions?: SimulatedConditions;
  #inspector?: Inspector;
  #meter?: TrafficMeter;
  #swarmMovedAtMs = Number.NEGATIVE_INFINITY;

  constructor(session: Session, isBeside: boolean) {
    this.#session = session;
    this.#isBeside = isBeside;
    input('name').maxLength = MAX_NAME_LENGTH;
    input('swarm').max = String(MAX_SWARM);

    for (const id of ['latency', 'jitter', 'loss']) input(id).addEventListener('input', () => this.#applyConditions());
    input('name').addEventListener('input', () => session.player?.rename(input('name').value).catch(ignore));
    input('name').addEventListener('keydown', ({ key, isComposing }) => {
      if (!isComposing && key === 'Enter') input('name').blur();
    });
    input('swarm').addEventListener('input', () => {
      this.#swarmMovedAtMs = performance.now();
      session.player?.resizeSwarm(input('swarm').valueAsNumber).catch(ignore);
    });
    input('inspector').addEventListener('change', () => void this.#toggleInspector());
    byId('kill-host').addEventListener('click', () => {
      session.killHost();
      // On a phone the arena is a screen away, and the takeover would be over before anyone scrolled to it.
      byId('views').scrollIntoView();
    });
    byId('panel').addEventListener('input', () => this.#showValues());
    // After a click on a control, the arrow keys and the space bar go back to the game.
    byId('panel').addEventListener('click', ({ detail }) => {
      if (detail > 0) document.querySelector<HTMLElement>('#panel :focus:not([type=text])')?.blur();
    });
    this.#showValues();
  }

  /** Carries the settings over to a room that was just joined. */
  adopt(player: Player): void {
    if (this.#isBeside) return;
    this.#meter = new TrafficMeter(player.room);
    player.room.peer.applyNetworkSimulator(this.#conditions);
    // With its room gone, the inspector's sliders would move nothing. It opens again on the next room.
    player.room.on('status', (status) => status === 'left' && this.#inspector?.close());
    if (input('name').value) player.rename(input('name').value).catch(ignore);
    void this.#toggleInspector();
  }

  update(): void {
    const { player } = this.#session;
    if (player) {
      player.smoothing = switchOf('smoothing', this.#isBeside);
      player.prediction = switchOf('prediction', this.#isBeside);
    }
    if (this.#isBeside) return;

    const { canKill, text } = describeKill(player?.room);
    byId<HTMLButtonElement>('kill-host').disabled = !canKill;
    setText(byId('kill-note'), text);
    setText(
      byId('lag-note'),
      player?.room.isHost ? 'You host, so only the others feel the lag.' : 'Add latency, then turn these off.',
    );
    this.#showConditions(player ? player.room.peer.getNetworkSimulator() : this.#conditions);
    if (player) input('name').placeholder = player.ship?.name ?? '';
    const match = player?.room.all(Match)[0];
    if (match && performance.now() - this.#swarmMovedAtMs > 2000) input('swarm').valueAsNumber = match.swarmSize;
    this.#showValues();
  }

  updateTraffic(): void {
    const traffic = this.#meter?.read();
    const ratio = traffic?.bytesPerSecond ? traffic.jsonBytesPerSecond / traffic.bytesPerSecond : 0;
    setText(byId('rate'), traffic ? describeRate(traffic.bytesPerSecond) : '–');
    setText(byId('json-rate'), traffic ? describeRate(traffic.jsonBytesPerSecond) : '–');
    setText(byId('ping'), traffic ? `${Math.round(traffic.pingMs)} ms ping` : '');
    const room = this.#session.player?.room;
    const isAlone = room?.isHost && room.players.length === 1;
    const idleNote = isAlone ? 'Nothing is sent until someone joins.' : 'No state is flowing.';
    const times = ratio.toFixed(ratio < 10 ? 1 : 0);
    setText(byId('traffic-note'), ratio > 0 ? `JSON would take ${times}× the bytes.` : idleNote);
    byId('rate-bar').style.width = `${ratio ? 100 * Math.min(1, 1 / ratio) : 0}%`;
    byId('json-bar').style.width = `${100 * Math.min(1, ratio)}%`;
  }

  #applyConditions(): void {
    const [latencyMs, jitterMs, percent] = ['latency', 'jitter', 'loss'].map((id) => input(id).valueAsNumber);
    const conditions = { latencyMs, jitterMs, loss: percent / 100, bothWays: true };
    this.#conditions = latencyMs || jitterMs || percent ? conditions : undefined;
    const peer = this.#session.player?.room.peer;
    // The inspector has sliders that we lack, which hold for as long as it is open.
    peer?.applyNetworkSimulator(this.#inspector ? { ...peer.getNetworkSimulator(), ...conditions } : this.#conditions);
  }

  #closeInspector(): void {
    this.#inspector?.close();
    this.#inspector = undefined;
    this.#session.player?.room.peer.applyNetworkSimulator(this.#conditions);
  }

  #showConditions({ latencyMs = 0, jitterMs = 0, loss = 0 }: SimulatedConditions = {}): void {
    for (const [id, value] of Object.entries({ latency: latencyMs, jitter: jitterMs, loss: Math.round(loss * 100) })) {
      const slider = input(id);
      // The inspector's sliders go further than ours. The range stays while it is open, or a drag back would jump.
      slider.dataset.ownMax ??= slider.max;
      slider.max = String(Math.max(value, Number(this.#inspector ? slider.max : slider.dataset.ownMax)));
      slider.valueAsNumber = value;
    }
  }

  #showValues(): void {
    for (const output of document.querySelectorAll('output')) {
      const slider = input(output.htmlFor.value);
      setText(output, `${slider.valueAsNumber.toLocaleString('en')}${output.dataset.unit ?? ''}`);
      slider.style.setProperty('--filled', `${(100 * slider.valueAsNumber) / Number(slider.max)}%`);
    }
  }

  async #toggleInspector(): Promise<void> {
    const toggle = input('inspector');
    // Players who never open it never download it.
    const loaded = toggle.checked ? await import('rallynet/inspector').catch(console.warn) : undefined;
    if (!loaded) toggle.checked = false;
    const room = this.#session.player?.room;
    const onClose = (): void => {
      toggle.checked = false;
      this.#closeInspector();
    };
    this.#closeInspector();
    this.#inspector = room && toggle.checked ? loaded?.inspect(room, { onClose }) : undefined;
  }
}
