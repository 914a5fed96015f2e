import { defineReplica, field } from 'rallynet';

export const TICK_RATE = 20;
export const ROOM = 'bench';

/** Each client owns one, and moves it at every tick. */
export const Avatar = defineReplica('Avatar', {
  x: field.float({ min: -100, max: 100, step: 0.01 }),
  y: field.float({ min: -100, max: 100, step: 0.01 }),
  heading: field.angle({ bits: 8 }),
});

/** What the host's process measured over one span of play. */
export interface HostSample {
  ticksPerSecond: number;
  /** All threads of the process, those of the WebRTC stack included. */
  cpuMsPerTick: number;
  /** Wall time that the JavaScript thread was busy, which bounds the tick rate. */
  busyMsPerTick: number;
  residentBytes: number;
  heapBytes: number;
  payloadBytesPerSecond: number;
  directCount: number;
}
