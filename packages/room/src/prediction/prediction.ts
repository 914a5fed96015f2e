import { BitStream, type BitType } from '@rallynet/bitstream';
import { checkNumber, checkOptionNames } from '@rallynet/bitstream/internal';
import type { Rpc } from '@rallynet/peer';
import type { Replica, ReplicaFields, ReplicaType } from '@rallynet/replica';
import type { Timer } from '@rallynet/transport';
import { EventEmitter } from 'eventemitter3';
import { checkCallback, checkRoom, roomError } from '../errors.ts';
import type { Room } from '../room.ts';
import { inputCapacity, inputsBetween } from './input-buffer.ts';
import { defineInputRpc, type InputMessage, toRuns } from './input-message.ts';
import { InputRunner } from './input-runner.ts';
import { notePredicted } from './predicted-types.ts';
import { Predictor, type SampledInput } from './predictor.ts';
import { Stepper } from './stepper.ts';

/** How long a correction takes to show in full. */
const EASE_SECONDS = 0.2;
/** After a longer freeze, the missed steps are skipped: the player gave no input for them. */
const MAX_CATCH_UP_MS = 250;
/** Messages take at most this many times the bytes of the inputs themselves. */
const MAX_REPEATS = 16;

/** The number of this player's last input for each entity that it has stopped predicting. */
const lastInputs = /* @__PURE__ */ new WeakMap<Replica, number>();

type PredictedType<E> = (new () => E) & Pick<ReplicaType, 'typeName' | 'fields' | 'rules'>;

/** The options of `predict`. */
export interface PredictionOptions<E extends Replica, Input> {
  /** The shape of one step's input. */
  input: BitType<Input>;
  /** Reads the controls, once a step for each entity that this player owns. Undefined skips the step. */
  sample?: (entity: E) => NoInfer<Input> | undefined;
  /** Moves `state` on by one step. It runs again on each correction, so it must change and depend on nothing else. */
  step: (state: ReplicaFields<E>, input: NoInfer<Input>, stepSeconds: number) => void;
  /** Runs on the host alone, once for each input and after its step. Shots and other effects belong here. */
  onInput?: (entity: E, input: NoInfer<Input>) => void;
  /** Steps a second, the same for every member. The default is 60. */
  stepRate?: number;
}

/** The events of a `Prediction`. */
export interface PredictionEvents<E extends Replica> {
  /** The host's state was not the one predicted. */
  correction: (entity: E) => void;
}

/** Prediction for one entity type. `predict` makes one. */
export class Prediction<E extends Replica> extends EventEmitter<PredictionEvents<E>> {
  /** Set it to false to have `room.smoothed` show the host's delayed state. Inputs are still sent. */
  enabled = true;
  readonly #room: Room;
  readonly #Type: PredictedType<E>;
  readonly #options: PredictionOptions<E, unknown>;
  readonly #stepRate: number;
  readonly #stepper: Stepper<unknown>;
  readonly #rpc: Rpc<InputMessage<unknown>, void>;
  readonly #predictors = new Map<Replica, Predictor<unknown>>();
  readonly #stream = new BitStream();
  readonly #unsubscribe: () => void;
  #timer: Timer | undefined;
  #nextStepMs: number;
  #nextSendMs = 0;
  #isStepping = false;

  /** @internal */
  constructor(room: Room, Type: PredictedType<E>, options: PredictionOptions<E, unknown>) {
    super();
    const { stepRate = 60, step, onInput } = options;
    checkNumber('stepRate', stepRate, 1, 240);
    this.#room = room;
    this.#Type = Type;
    this.#options = options;
    this.#stepRate = stepRate;
    this.#stepper = new Stepper(Type.fields, (state, input) =>
      room.$guard(() => step(state as ReplicaFields<E>, input, 1 / stepRate)),
    );
    this.#rpc = defineInputRpc(Type.typeName, options.input, inputCapacity(stepRate));

    const runner = new InputRunner(room.replicas, Type.typeName, this.#stepper, stepRate, (entity, input) =>
      // Equal inputs arrive as one object, which the game must not be able to change for those still to run.
      room.$guard(() => onInput?.(entity as E, this.#copy(input))),
    );
    const onTick = (tick: number): void => runner.tick(tick);
    const onHost = (): void => runner.inherit();
    const onOwner = (entity: Replica): void => runner.noteOwner(entity);
    const onState = (entity: Replica): void => {
      if (this.#predictors.get(entity)?.reconcile()) room.$guard(() => this.emit('correction', entity as E));
    };
    const stopHandling = room.handle(this.#rpc, (message, { from }) =>
      runner.receive(from, message, room.peer.getLowestPing(from)),
    );
    const forgetType = notePredicted(room, Type);
    room.on('host', onHost).replicas.on('tick', onTick).on('spawn', onOwner).on('owner', onOwner);
    room.$feed.on('state', onState).on('left', this.stop, this);
    this.#unsubscribe = () => {
      stopHandling();
      forgetType();
      room.off('host', onHost).replicas.off('tick', onTick).off('spawn', onOwner).off('owner', onOwner);
      room.$feed.off('state', onState).off('left', this.stop, this);
    };
    this.#nextStepMs = room.peer.clock.now() + 1000 / stepRate;
    if (options.sample && room.status !== 'left') this.#schedule();
  }

  /** An entity's exact state after this player's newest input. For any other entity, its newest state. */
  state(entity: E): Readonly<ReplicaFields<E>> {
    return (this.#predictors.get(entity)?.state ?? entity) as ReplicaFields<E>;
  }

  /** Stops sending and running inputs. Leaving the room does this too. */
  stop(): void {
    this.#timer?.cancel();
    this.#nextStepMs = Infinity;
    this.#unsubscribe();
    for (const entity of this.#predictors.keys()) this.#forget(entity);
  }

  #schedule(): void {
    const { clock } = this.#room.peer;
    this.#timer = clock.setTimer(Math.max(1, this.#nextStepMs - clock.now()), () => {
      this.#catchUp();
      if (this.#nextStepMs < Infinity) this.#schedule();
    });
  }

  /** Takes the steps that are due. Returns how far time has got towards the next, from 0 to 1. */
  #catchUp(): number {
    const nowMs = this.#room.peer.clock.now();
    const stepMs = 1000 / this.#stepRate;
    // `sample` may well draw on `room.smoothed`, which comes back here.
    if (!this.#isStepping) {
      this.#isStepping = true;
      this.#nextStepMs = Math.max(this.#nextStepMs, nowMs - MAX_CATCH_UP_MS);
      for (; this.#nextStepMs <= nowMs + 1e-6; this.#nextStepMs += stepMs) this.#step(nowMs);
      this.#isStepping = false;
    }
    return Math.min(1, Math.max(0, 1 - (this.#nextStepMs - nowMs) / stepMs));
  }

  #step(nowMs: number): void {
    const room = this.#room;
    for (const entity of this.#predictors.keys())
      if (!entity.isSpawned || entity.owner !== room.id) this.#forget(entity);
    // Two messages a tick: more would only wait at the host.
    const isSendDue = nowMs >= this.#nextSendMs && room.status === 'connected';
    if (isSendDue) this.#nextSendMs = nowMs + 500 / room.replicas.tickRate;
    for (const entity of room.all(this.#Type)) {
      // `sample` may have stopped this prediction, or despawned a later entity.
      if (entity.owner !== room.id || !entity.isSpawned || this.#nextStepMs === Infinity) continue;
      const predictor = this.#predictors.get(entity) ?? this.#adopt(entity);
      const hasRoom = predictor.pending.length < inputCapacity(this.#stepRate);
      predictor.step(hasRoom ? room.$guard(() => this.#sample(entity)) : undefined);
      const { acknowledged, pending } = predictor;
      // If `sample` has stopped this prediction, the next one will use this input's number.
      if (!isSendDue || pending.length === 0 || this.#nextStepMs === Infinity) continue;
      const inputs = pending.map(({ sent }) => sent);
      const runs = toRuns(this.#options.input, inputs);
      // A long backlog goes less often, or its repeats would fill the link and keep it long.
      this.#nextSendMs = Math.max(this.#nextSendMs, nowMs + (runs.length * 1000) / this.#stepRate / MAX_REPEATS);
      room.$calls.send(this.#rpc, { networkId: entity.networkId, first: (acknowledged + 1) & 0xffff, runs });
    }
  }

  /** It keeps copies, since the game may reuse its object. */
  #sample(entity: E): SampledInput<unknown> | undefined {
    const { sample } = this.#options;
    const value = sample?.(entity);
    const sent = value === undefined ? undefined : this.#copy(value);
    return sent === undefined ? undefined : { sent, read: this.#copy(sent) };
  }

  #copy(value: unknown): unknown {
    const { input } = this.#options;
    this.#stream.reset();
    this.#stream.write(input, value);
    return this.#stream.read(input);
  }

  #adopt(entity: Replica): Predictor<unknown> {
    const predictor = new Predictor(entity, this.#stepper, Math.ceil(EASE_SECONDS * this.#stepRate));
    // The host would take inputs for repeats if they had the numbers of earlier ones that it has yet to acknowledge.
    const lastInput = lastInputs.get(entity) ?? predictor.acknowledged;
    const onTheirWay = inputsBetween(predictor.acknowledged, lastInput);
    if (onTheirWay > 0 && onTheirWay <= inputCapacity(this.#stepRate)) predictor.acknowledged = lastInput;
    this.#predictors.set(entity, predictor);
    this.#room.$smoother.overrides.set(entity, (isNewest) => {
      if (!this.enabled) return undefined;
      return isNewest ? predictor.state : predictor.view(this.#catchUp());
    });
    return predictor;
  }

  #forget(entity: Replica): void {
    const { acknowledged, pending } = this.#predictors.get(entity) as Predictor<unknown>;
    lastInputs.set(entity, (acknowledged + pending.length) & 0xffff);
    this.#predictors.delete(entity);
    this.#room.$smoother.overrides.delete(entity);
  }
}

/**
 * Drives the entities of a type with `authority: 'host'` by their owners' inputs, and has `room.smoothed` show each
 * owner the result at once. Call it on every member, since any may come to host.
 */
export function predict<E extends Replica, Input>(
  room: Room,
  Type: PredictedType<E>,
  options: PredictionOptions<E, Input>,
): Prediction<E> {
  checkRoom(room);
  if (Type?.rules?.authority !== 'host') {
    throw roomError('invalid-argument', "Only a type with the rule `authority: 'host'` needs predicting.");
  }
  if (!options?.input?.read || typeof options.step !== 'function') {
    throw roomError('invalid-argument', 'predict() needs an `input` bitstream type and a `step` function.');
  }
  checkOptionNames(options, ['input', 'sample', 'step', 'onInput', 'stepRate']);
  checkCallback('sample', options.sample);
  checkCallback('onInput', options.onInput);
  return new Prediction(room, Type, options as PredictionOptions<E, unknown>);
}
