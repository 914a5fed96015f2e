import { MAX_PHASE } from './state.ts';

// A sample's timing takes the place of its state's phase. Bits 0 to 3 are the phase, the next six the ticks that its
// change spans, and the rest that span times the ticks that its bend spans. Time is counted on the authority's
// timeline, so that relayed motion is as predictable as the original.

/** Motion is not extrapolated from, or across, more ticks than this. */
const MAX_SPAN = 63;

/** The phase of a state that has carried on, moving or at rest, for `age` ticks since `baseTiming`. */
export function regularPhase(baseTiming: number, age: number): number {
  const phase = baseTiming & 15;
  return phase && Math.min(phase + age, MAX_PHASE);
}

/** The timing of a sample that was taken `elapsed` ticks after its base. By default, it is regular. */
export function timingOf(
  baseTiming: number,
  elapsed: number,
  phase: number = regularPhase(baseTiming, elapsed),
): number {
  const moved = (baseTiming & 15) > 0;
  const near = elapsed > 0 && elapsed <= MAX_SPAN;
  const span = !moved && phase > 0 && (phase < MAX_PHASE || !near) ? phase : near ? elapsed : 0;
  return phase | (span << 4) | ((span * (span + (moved && near ? (baseTiming >> 4) & 63 : 0))) << 10);
}

/** How far to stretch the base's line, and 16 bits up its bend, in 256ths. It is 0 where they do not carry on. */
export function scalesOf(baseTiming: number, timing: number): number {
  const span = (timing >> 4) & 63;
  if (timing >> 10 === span * span) return 0;
  if (timing === baseTiming) return 256 | (256 << 16);
  const lineScale = (span << 8) / ((baseTiming >> 4) & 63);
  return lineScale | (Math.min(((timing >> 10) << 8) / (baseTiming >> 10), 0x3fff) << 16);
}
