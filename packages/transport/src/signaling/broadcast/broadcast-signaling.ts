import type { Timer } from '../../contract/clock.ts';
import type { Member, RosterListener } from '../../contract/roster.ts';
import { randomUint32 } from '../../platform/random-bytes.ts';
import { closedError, webRtcError } from '../../webrtc/errors.ts';
import type { Signaling, SignalingRequest, SignalingSession } from '../signaling.ts';
import { TabList } from './tab-list.ts';

/** How long a newcomer listens for tabs that are present, or that opened at the same instant. */
const SETTLE_MS = 100;
/** How many times as long it waits for a busy tab that a Web Lock shows to be present. */
const MAX_SETTLE_ROUNDS = 20;
const HEARTBEAT_MS = 1000;

type Message = [kind: 'hello' | 'here', member: Member] | [kind: 'signal', to: string, text: string] | [kind: 'bye'];

function join({ room, id: claimedId, clock, signal, listener }: SignalingRequest): Promise<SignalingSession> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) throw closedError();
    const name = `rallynet:${room}`;
    const token = randomUint32().toString(36) + randomUint32().toString(36);
    const id = claimedId ?? token;
    const channel = new BroadcastChannel(name);
    const tabs = new TabList();
    const ending = new AbortController();
    let self: Member = { id, joinedAtMs: Date.now(), status: '', dedicated: false };
    let rosterListener: RosterListener | undefined;
    /** Unknown until the lock manager answers, which on a busy page can be after the first timer. */
    let lockHolders: string[] | undefined;
    let isJoined = false;
    let isPageHidden = false;
    let timer: Timer;

    const post = (...message: Message): void => {
      if (!ending.signal.aborted && !isPageHidden) channel.postMessage([token, ...message]);
    };
    const close = (): void => {
      post('bye');
      ending.abort();
      timer.cancel();
      channel.close();
      rosterListener = undefined;
    };
    const fail = (error: Error): void => {
      close();
      reject(error);
    };
    const publish = (): void => {
      if (roster.members === tabs.members) return;
      roster.members = tabs.members;
      clock.defer(() => rosterListener?.onChange());
    };
    const announce = (kind: 'hello' | 'here'): void => {
      tabs.hearTab(token, self);
      post(kind, self);
      publish();
    };
    const roster = {
      room,
      id,
      members: tabs.members,
      online: true,
      setStatus: (status: string) => {
        self = { ...self, status };
        announce('here');
      },
      listen: (next: RosterListener) => {
        rosterListener = next;
      },
    };
    // A tab whose timers are throttled still answers a hello at once, so it is never taken for dead.
    const beat = (): void => {
      timer = clock.setTimer(HEARTBEAT_MS, beat);
      announce(tabs.ageTabs() ? 'hello' : 'here');
    };
    const settle = (round: number): void => {
      if (!round || (round < MAX_SETTLE_ROUNDS && !lockHolders?.every((holder) => tabs.has(holder)))) {
        timer = clock.setTimer(SETTLE_MS, () => settle(round + 1));
      } else if (tabs.idOf(token)) {
        isJoined = true;
        beat();
        resolve({ roster, iceServers: [], signal: (to, text) => post('signal', to, text), close });
      } else {
        fail(webRtcError('id-taken', `Another tab has the id "${id}". Pick another.`));
      }
    };

    channel.onmessage = ({ data }) => {
      const [from, kind, body, text] = Array.isArray(data) ? data : [];
      if (typeof from !== 'string') return;
      const fromId = tabs.idOf(from);
      if (kind === 'hello' || kind === 'here') tabs.hearTab(from, body ?? {});
      if (kind === 'hello') post('here', self);
      if (kind === 'bye') {
        tabs.remove(from);
        lockHolders = lockHolders?.filter((holder) => holder !== from);
        if (fromId) listener.onGoodbye(fromId);
      }
      if (kind === 'signal' && fromId && body === id && typeof text === 'string') listener.onSignal(fromId, text);
      publish();
    };
    // A page can come back from the back-forward cache.
    const onPageTransition = ({ type }: Event): void => {
      if (type === 'pagehide') post('bye');
      isPageHidden = type === 'pagehide';
      announce('hello');
    };
    for (const type of ['pagehide', 'pageshow']) globalThis.addEventListener?.(type, onPageTransition, ending);
    signal.addEventListener('abort', () => isJoined || fail(closedError()), ending);

    // Locks exist only in secure contexts, and a sandbox can refuse them. Without them a busy tab is heard late.
    const locks = globalThis.navigator?.locks;
    const prefix = `${name}\n`;
    const holdLock = async (): Promise<void> => {
      const { held = [] } = await locks.query();
      lockHolders = held.flatMap((lock) => (lock.name?.startsWith(prefix) ? [lock.name.slice(prefix.length)] : []));
      if (!ending.signal.aborted) await new Promise((release) => ending.signal.addEventListener('abort', release));
    };
    const doWithoutLocks = (): void => {
      lockHolders = [];
    };
    if (locks) locks.request(prefix + token, holdLock).catch(doWithoutLocks);
    else doWithoutLocks();
    announce('hello');
    settle(0);
  });
}

/** Signaling with no server, between the tabs of one browser profile that share an origin. */
export const broadcastSignaling: Signaling = { join };
