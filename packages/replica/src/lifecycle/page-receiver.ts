import { AGE, COPY_COUNT, GAP, RECORD } from '../coding/contexts.ts';
import { verify } from '../errors.ts';
import { MAX_TICK, PAGE_RECORDS } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Session } from '../session/session.ts';
import { seedSample } from '../snapshot/sample-codec.ts';
import { ACCEPT, COMPLETE, CONSTRUCT, END, REFRESH, REMOVE, RecordCodec, readable, STARTED } from './record-codec.ts';

/** Reads one connection's pages, and follows its first download. */
export class PageReceiver {
  isDownloaded = false;
  readonly #world: World;
  readonly #session: Session;
  readonly #codec: RecordCodec;
  #total = -1;
  #received = 0;

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
    this.#codec = new RecordCodec(world, world.decoder, session.address, world.id);
  }

  onPage(message: Uint8Array): void {
    const world = this.#world;
    const session = this.#session;
    const { decoder } = world;
    const { intake, snapshotReceiver: receiver } = session;
    const codec = this.#codec;
    decoder.start(codec.model, message, 1);
    const tick = decoder.unsigned(GAP, 0, MAX_TICK);
    const before = this.#received;
    try {
      for (let count = 0; session.isOpen; count++) {
        const { size } = decoder;
        const type = decoder.run(RECORD, 0, COMPLETE);
        if (type === END) break;
        verify(count < PAGE_RECORDS && (type === STARTED) === this.#total < 0);
        if (type === CONSTRUCT) {
          const record = codec.construction();
          record.kind.bytesReceived += decoder.size - size;
          receiver.admitBlobs(record.state.blobs);
          this.#received++;
          intake.construct(record, tick);
          continue;
        }
        intake.finishBatch();
        if (type === REFRESH) {
          const track = receiver.slots[codec.slot(0)];
          verify(track);
          world.references?.relink(track.entity);
          verify(track.prepare(receiver.slab, tick - decoder.unsigned(AGE, 0, tick), receiver.minSamples));
          const { data, blobs } = codec.state(track.kind, track.blobsAt(track.found));
          receiver.admitBlobs(blobs);
          seedSample(receiver.slab.data, track.headAt, track.kind, data);
          receiver.take(track, tick, blobs);
          track.kind.bytesReceived += decoder.size - size;
        } else if (type === REMOVE) {
          intake.remove(codec.id(0), codec.epoch(), decoder.raw(2, 0), codec.payload(undefined));
        } else if (type >= STARTED) this.#onDownload(type);
        else intake.onVerdict(codec.id(0), type === ACCEPT, codec.payload(undefined));
      }
    } finally {
      intake.finishBatch();
    }
    if (!this.isDownloaded && this.#received > before) this.#reportProgress(Math.min(this.#received, this.#total));
  }

  #onDownload(type: number): void {
    const world = this.#world;
    const { connection, address } = this.#session;
    verify(!this.isDownloaded);
    if (type === STARTED) this.#total = world.decoder.unsigned(COPY_COUNT, 0);
    const payload = readable(this.#codec.payload(undefined));
    if (type === STARTED) {
      world.guard(() => connection.deserializeOnDownloadStarted(payload));
      return;
    }
    this.isDownloaded = true;
    // With no host, each owner has the last word on its own entities.
    const judge = world.hostId ? world.hostSession : this.#session;
    judge?.intake.removeStrays(connection.isHost ? world.entities.values() : world.ownedBy(address));
    if (this.#received < this.#total) this.#reportProgress(this.#total);
    world.guard(() => connection.deserializeOnDownloadComplete(payload));
    world.emit('downloadComplete', { from: address });
  }

  #reportProgress(received: number): void {
    this.#world.emit('downloadProgress', { from: this.#session.address, received, total: this.#total });
  }
}
