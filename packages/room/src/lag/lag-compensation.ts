import { array, boundedUtf8, struct, u32, varInt } from '@rallynet/bitstream';
import { checkNumber, checkOptionNames } from '@rallynet/bitstream/internal';
import { defineRpc } from '@rallynet/peer';
import type { Replica, ReplicaType } from '@rallynet/replica';
import { sourceOf, typeOf } from '@rallynet/replica/internal';
import { checkRoom, roomError } from '../errors.ts';
import { MAX_PLAYERS } from '../options.ts';
import { isPredicted } from '../prediction/predicted-types.ts';
import type { Room } from '../room.ts';
import { Timelines } from '../smoothing/timelines.ts';
import type { Track } from '../smoothing/track.ts';
import { type EntityView, emptyView } from '../smoothing/view.ts';

/** The most that `maxRewindMs` can be set to. */
const MAX_REWIND_MS = 10_000;
/** The least change in a player's delay that is reported: when a stamp is about to rest on it, and at other times. */
const STAMP_THRESHOLD_MS = 2;
const IDLE_THRESHOLD_MS = 15;
/** Reports come at least this often, to keep up the host's estimate of the player's clock. */
const REPORT_INTERVAL_MS = 1000;
/** Every delay is reported again this often, for a host that began to listen after the player began to report. */
const FULL_REPORT_INTERVAL_MS = 5000;
/** Reports over which the quickest trip is taken as the true one: a resent report arrives late. */
const TRIP_WINDOW = 8;

/** A player's clock, and how far behind it each source's timeline is on that player's screen. */
export interface ViewReport {
  readonly viewTime: number;
  readonly lags: readonly { source: string; lagMs: number }[];
}

export const VIEW_REPORT = /* @__PURE__ */ (() =>
  defineRpc('rallynet/view', {
    args: struct({
      viewTime: u32,
      lags: array(struct({ source: boundedUtf8({ maxBytes: 256 }), lagMs: varInt }), { maxLength: MAX_PLAYERS + 1 }),
    }),
  }))();

/** The options of `compensateLag`. */
export interface LagCompensationOptions {
  /** The types whose past the host keeps: those that can be hit. */
  replicas: readonly ReplicaType[];
  /** The furthest back that any player is believed. The default is 1,000. */
  maxRewindMs?: number;
}

/** Lets the host see entities as a player saw them. `compensateLag` makes one. */
export interface LagCompensation {
  /** A stamp for what is on this player's screen now, to send with a shot. It fits a `u32`. */
  viewTime(): number;
  /**
   * On the host: `entity` as it was on a player's screen at their `viewTime`. Without one, as it was when they sent
   * a message that arrives now.
   */
  seenBy<E extends Replica>(playerId: string, entity: E, viewTime?: number): EntityView<E>;
  /** Stops reporting and remembering. After it, `seenBy` gives an entity as it is. */
  stop(): void;
}

interface PlayerView {
  readonly lagsMs: Map<string | undefined, number>;
  /** Our time at each recent report's arrival, minus the player's at its sending. */
  readonly tripsMs: number[];
}

/** An entity's past from before its present track began. */
interface FormerTrack {
  readonly track: Track;
  readonly endedAtMs: number;
}

/** Has players tell the host what they see, and the host remember the recent past. Call it on every member. */
export function compensateLag(room: Room, options: LagCompensationOptions): LagCompensation {
  checkRoom(room);
  if (!Array.isArray(options?.replicas) || options.replicas.some((Type) => !Type?.fields)) {
    throw roomError('invalid-argument', 'List the types that can be hit: compensateLag(room, { replicas: [Ship] }).');
  }
  checkOptionNames(options, ['replicas', 'maxRewindMs']);
  const { replicas: types, maxRewindMs = 1000 } = options;
  checkNumber('maxRewindMs', maxRewindMs, 0, MAX_REWIND_MS);
  const { replicas } = room;
  let history = new Timelines(replicas, maxRewindMs);
  const formerTracks = new WeakMap<Replica, FormerTrack[]>();
  const views = new Map<string, PlayerView>();
  const reportedLagsMs = new Map<string, number>();
  let reportedAtMs = -Infinity;
  let fullyReportedAtMs = -Infinity;
  let isStopped = false;

  const viewTime = (): number => Math.round(replicas.$timeMs) >>> 0;

  const report = (thresholdMs: number): void => {
    if (isStopped || room.status !== 'connected') return;
    const nowMs = replicas.$timeMs;
    if (nowMs - fullyReportedAtMs >= FULL_REPORT_INTERVAL_MS) {
      fullyReportedAtMs = nowMs;
      reportedLagsMs.clear();
    }
    const lags = [];
    for (const [source, playhead] of room.$smoother.timelines.playheads) {
      const lagMs = Math.round(viewTime() - playhead.timeAt(nowMs));
      if (!source || Math.abs(lagMs - (reportedLagsMs.get(source) ?? Infinity)) < thresholdMs) continue;
      reportedLagsMs.set(source, lagMs);
      lags.push({ source, lagMs });
    }
    if (lags.length === 0 && nowMs - reportedAtMs < REPORT_INTERVAL_MS) return;
    reportedAtMs = nowMs;
    room.$calls.send(VIEW_REPORT, { viewTime: viewTime(), lags });
  };

  /** Oldest first, and only those that a rewind can still reach. */
  const formerTracksOf = (entity: Replica): FormerTrack[] =>
    formerTracks.get(entity)?.filter(({ endedAtMs }) => replicas.$timeMs - endedAtMs <= maxRewindMs) ?? [];

  const retire = (entity: Replica, track: Track): void => {
    formerTracks.set(entity, [...formerTracksOf(entity), { track, endedAtMs: replicas.$timeMs }]);
  };

  /** The entity's track. After a change of hands the old one is kept, for the shots that are on their way. */
  const follow = (entity: Replica): Track => {
    const track = history.tracks.get(entity);
    if (track && track.writerId !== sourceOf(entity)) retire(entity, track);
    return history.follow(entity);
  };

  /** The moment of a source's timeline that a player saw. It is NaN if nothing has moved on that timeline. */
  const momentSeen = (playerId: string, source: string | undefined, seenAt: number | undefined): number => {
    const presentMs = replicas.$timeMs - (history.playheads.get(source)?.transitMs ?? Number.NaN);
    const view = views.get(playerId);
    const sentAt = seenAt ?? replicas.$timeMs - Math.min(...(view?.tripsMs ?? []));
    let timeMs = sentAt - (view?.lagsMs.get(source) ?? Number.NaN);
    // A player who smooths nothing from this source sees its newest state, a round trip ago by the time we hear.
    if (!Number.isFinite(timeMs)) timeMs = presentMs - Math.max(0, room.peer.getAveragePing(playerId));
    return Math.max(presentMs - maxRewindMs, Math.min(presentMs, timeMs));
  };

  /** Whether a player writes or predicts `entity`. What the host runs is otherwise smoothed, even for its owner. */
  const isSeenAtOnce = (playerId: string, entity: Replica): boolean =>
    entity.owner === playerId &&
    (typeOf(entity)?.rules.authority !== 'host' ||
      (playerId === room.id ? room.$smoother.overrides.has(entity) : isPredicted(room, entity)));

  const onViewReport = (message: ViewReport, from: string): void => {
    // Only what a `leave` event will clear is kept, or any member could make another's tables grow.
    const { players, hostId } = room;
    if (!players.includes(from)) return;
    const view: PlayerView = views.get(from) ?? { lagsMs: new Map(), tripsMs: [] };
    views.set(from, view);
    if (view.tripsMs.push(replicas.$timeMs - message.viewTime) > TRIP_WINDOW) view.tripsMs.shift();
    for (const { source, lagMs } of message.lags) {
      if (source === hostId || players.includes(source)) view.lagsMs.set(source, lagMs);
    }
  };
  const onState = (...change: Parameters<Timelines['recordState']>): void => {
    const [entity, timeMs] = change;
    if (!history.tracks.has(entity)) return;
    const track = follow(entity);
    history.recordState(...change);
    // A handover samples the host's entity a second time in one tick, which starts its track again.
    if (history.tracks.get(entity) !== track && timeMs === track.newest.timeMs) retire(entity, track);
  };
  const onTicked = (): void => {
    report(IDLE_THRESHOLD_MS);
    if (room.isHost) for (const Type of types) for (const entity of room.all(Type)) follow(entity);
  };
  // After the game's listeners. Old states hold what they referred to, so the dead could keep each other for ever.
  const onDespawn = (entity: Replica): void =>
    room.peer.clock.defer(() => {
      history.tracks.delete(entity);
      formerTracks.delete(entity);
    });
  const onLeave = (playerId: string): void => {
    views.delete(playerId);
    reportedLagsMs.delete(playerId);
    for (const view of views.values()) view.lagsMs.delete(playerId);
  };
  // The host ignored what was reported of a player who was away.
  const onJoin = (playerId: string): boolean => reportedLagsMs.delete(playerId);
  // Whoever is at the other end of a new connection has been told nothing yet.
  const onConnection = (): void => {
    reportedLagsMs.clear();
    if (!room.isHost) history = new Timelines(replicas, maxRewindMs);
  };
  // An RPC has one handler, so all of a room's compensations hear it through the feed.
  room.handle(VIEW_REPORT, (message, { from }) => void room.$feed.emit('viewReport', message, from));
  room.$feed.on('state', onState).on('ticked', onTicked).on('viewReport', onViewReport);
  replicas.on('despawn', onDespawn);
  room.on('join', onJoin).on('leave', onLeave).on('status', onConnection).on('host', onConnection);

  return {
    viewTime(): number {
      report(STAMP_THRESHOLD_MS);
      return viewTime();
    },
    seenBy<E extends Replica>(playerId: string, entity: E, seenAt?: number): EntityView<E> {
      if (!room.isHost) throw roomError('not-host', 'Only the host can rewind. Check room.isHost.');
      if (!types.some((Type) => entity instanceof Type)) {
        throw roomError('invalid-argument', "Add this entity's type to the replicas of compensateLag().");
      }
      if (isSeenAtOnce(playerId, entity) || !history.tracks.has(entity)) return entity as unknown as EntityView<E>;

      const current = follow(entity);
      // What a player wrote themselves, they saw with no delay.
      const former = formerTracksOf(entity).find(
        ({ track: { writerId: source, newest } }) =>
          source !== playerId && momentSeen(playerId, source, seenAt) <= newest.timeMs,
      );
      const track = former?.track ?? current;
      const timeMs = momentSeen(playerId, track.writerId, seenAt);
      return (Number.isNaN(timeMs) ? entity : track.read(timeMs, emptyView(entity))) as EntityView<E>;
    },
    stop(): void {
      isStopped = true;
      history = new Timelines(replicas, maxRewindMs);
      room.$feed.off('state', onState).off('ticked', onTicked).off('viewReport', onViewReport);
      if (room.$feed.listenerCount('viewReport') === 0) room.peer.unregisterAsRemoteProcedureCall(VIEW_REPORT);
      replicas.off('despawn', onDespawn);
      room.off('join', onJoin).off('leave', onLeave).off('status', onConnection).off('host', onConnection);
    },
  };
}
