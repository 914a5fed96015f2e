import type { Packed } from '../fields/cells.ts';
import type { OutTrack } from './tracks.ts';

/** The deltas that a snapshot held, kept until its fate is known. It is reused, so only the first `count` matter. */
export class Sent {
  tick = 0;
  count = 0;
  readonly tracks: OutTrack[] = [];
  /** For each track, its sample's offset in the slab, and the sample's blobs if its kind has any. */
  readonly samples: number[] = [];
  readonly blobs: (readonly Packed[])[] = [];

  /** Makes each sample that has arrived its track's base, and has the tracks of lost ones go again. */
  settle(delivered: boolean): void {
    const { tick, tracks, samples, count } = this;
    for (let index = 0; index < count; index++) {
      const track = tracks[index];
      if (delivered === true && tick > track.baseTick && track.base >= 0) {
        track.rebase(samples[index], tick);
        if (track.baseBlobs !== undefined) track.baseBlobs = this.blobs[index];
      } else {
        track.spares.push(samples[index]);
        if (!delivered && track.sentTick === tick) track.sentVersion = -1;
      }
    }
    this.count = 0;
  }

  /** Takes back the entries from `from` on, which did not fit. */
  takeBack(from: number): void {
    while (this.count > from) {
      const track = this.tracks[--this.count];
      track.spares.push(this.samples[this.count]);
      track.sentCount--;
      track.sentTick = this.tick - 1;
      track.sentVersion = -1;
    }
  }
}
