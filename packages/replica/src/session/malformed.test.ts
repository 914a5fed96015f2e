// What no manager would send, written by hand. The peer drops a remote whose bytes make a port's handler throw.
import { describe, expect, it } from 'vitest';
import { Coder } from '../coding/coder.ts';
import { AGE, COPY_COUNT, ENTRY, GAP, ID, ID_FAR, RECORD, SLOT, START_TABLES, TYPE } from '../coding/contexts.ts';
import { copyStream, cutStream, queueNumber, writeQueue } from '../coding/prefix-writer.ts';
import { HINT_MASK } from '../coding/tables.ts';
import { defineReplica, field, type ReplicaType } from '../index.ts';
import { COMPLETE, CONSTRUCT, END, REFRESH, REJECT, RecordCodec, STARTED } from '../lifecycle/record-codec.ts';
import { MAX_ITEMS_PER_STATE, MAX_SLOTS, PAGE_RECORDS, SNAPSHOT_ENTITIES, SPARE_SLOTS } from '../limits.ts';
import { checkOf, HEADER_BYTES, JUMP, SAME_AGE } from '../snapshot/header.ts';
import { codeWhole } from '../snapshot/sample-codec.ts';
import { Player } from '../testing/party.ts';
import { Wire } from '../testing/wire.ts';
import { CHANNEL_DATA, CONFIRM, DEFINITIONS, HELLO, PAGE } from './messages.ts';

const MAX_ENTITIES_PER_OWNER = 10;
const malformed = expect.objectContaining({ code: 'protocol-error' });

/** A server and a client, paired. The end named `from` has sent no page, and the test speaks for it. */
function pair(from: 'server' | 'client' = 'client', Type: ReplicaType = Player) {
  const wire = new Wire();
  const to = from === 'server' ? 'client' : 'server';
  const [sender, receiver] = ([from, to] as const).map((role) =>
    wire.add(role, { role, replicas: [Type], maxEntitiesPerOwner: MAX_ENTITIES_PER_OWNER }),
  );
  sender.pushConnection(to);
  receiver.pushConnection(from);
  const [hello] = wire.parcels;
  wire.drain((parcel) => (parcel.from === from && parcel.data[0] === PAGE) || wire.deliver(parcel));
  const send = (data: Uint8Array, serial?: number) => wire.deliver({ from, to, data, serial });
  const kind = sender.$internals.catalog.find(Type.$schema);
  return { wire, sender, receiver, kind, hello: hello.data, send };
}

/** The first page of `from`, open for records. */
function firstPage(from?: 'server' | 'client', Type?: ReplicaType) {
  const { sender, receiver, kind, send } = pair(from, Type);
  const coder = new Coder(false);
  const codec = new RecordCodec(sender.$internals, coder, sender.id, receiver.id);
  coder.start(codec.model);
  coder.unsigned(GAP, 5);
  const record = (type: number) => coder.run(RECORD, type, COMPLETE);
  return {
    receiver,
    coder,
    codec,
    record,
    download(type: number) {
      record(type);
      if (type === STARTED) coder.unsigned(COPY_COUNT, 0);
      codec.payload(undefined);
    },
    construct(slot: number, id: number) {
      record(CONSTRUCT);
      codec.construction({ slot, kind, id, owner: sender.id, creator: sender.id });
    },
    refresh(slot: number, age: number, state = kind.schema.initial) {
      record(REFRESH);
      codec.slot(slot);
      coder.unsigned(AGE, age);
      codec.state(kind, kind.schema.initial.blobs, state);
    },
    send() {
      record(END);
      coder.mark();
      send(coder.finishMessage(1).fill(PAGE, 0, 1));
    },
  };
}

type Page = ReturnType<typeof firstPage>;

describe('a page', () => {
  it.each([
    ['a record before the start of the download', []],
    ['a second start', [STARTED, STARTED]],
    ['a second end', [STARTED, COMPLETE, COMPLETE]],
  ])('is malformed with %s', (_, types) => {
    const page = firstPage();
    for (const type of types) page.download(type);
    page.construct(0, 1);
    expect(page.send).toThrow(malformed);
    expect(page.receiver.all()).toEqual([]);
  });

  it('may change any number of items in all, as a host that passes on many entities does', () => {
    const length = 2 ** 19;
    const Strip = defineReplica('Strip', {
      cells: field.array(field.boolean(), { maxLength: length, default: Array(length).fill(false) }),
    });
    const { data, blobs } = Strip.$schema.initial;
    const page = firstPage('server', Strip);
    page.download(STARTED);
    page.construct(0, 1);
    const changed = { data, blobs: [blobs[0].with(-1, [1])] };
    for (let items = 0; items <= MAX_ITEMS_PER_STATE; items += length) page.refresh(0, 0, changed);
    page.send();
    expect(page.receiver.all(Strip).length).toBe(1);
  });

  const records = (page: Page, count: number) => {
    for (let id = 1; id < count; id++) page.construct(0, id);
  };
  /** Writes a number that the codec itself would refuse, where a verdict has its id. */
  const verdict = ({ coder, codec, record }: Page, id: number) => {
    record(REJECT);
    coder.flag(ID_FAR, true);
    coder.raw(53, Math.min(id, Number.MAX_SAFE_INTEGER));
    codec.payload(undefined);
    if (id <= Number.MAX_SAFE_INTEGER) return;
    record(REJECT);
    coder.flag(ID_FAR, false);
    coder.signed(ID, 0);
    codec.payload(undefined);
  };
  const inSlot = (page: Page, slot: number) => {
    page.codec.slot = () => page.coder.signed(SLOT, slot);
    page.construct(slot, 1);
  };
  const refresh = (page: Page, slot: number, age: number) => {
    page.construct(0, 1);
    page.refresh(slot, age);
  };

  it.each<[string, 'server' | 'client', number, number, (page: Page, value: number) => void]>([
    ['its count of records', 'client', PAGE_RECORDS, PAGE_RECORDS + 1, records],
    ['an id', 'client', 1, 0, verdict],
    ['an id', 'client', Number.MAX_SAFE_INTEGER, 2 ** 53, verdict],
    ['a slot', 'client', 0, -1, inSlot],
    ['a slot', 'client', MAX_SLOTS - 1, MAX_SLOTS, inSlot],
    ['the first slot', 'server', 0, 1, inSlot],
    ['the slot of a refresh', 'client', 0, 1, (page, slot) => refresh(page, slot, 0)],
    ["the age of a refresh's base", 'client', 0, 1, (page, age) => refresh(page, 0, age)],
  ])('may have as %s, from a %s, %s but not %s', (_, from, good, bad, write) => {
    const [taken, refused] = [good, bad].map((value) => {
      const page = firstPage(from);
      page.download(STARTED);
      write(page, value);
      return page.send;
    });
    taken();
    expect(refused).toThrow(malformed);
  });

  it('takes no more memory for many constructions in one slot than for a few', () => {
    const heldAfter = (count: number) => {
      const page = firstPage();
      page.download(STARTED);
      records(page, count);
      page.send();
      const { intake, snapshotReceiver } = page.receiver.getConnection('client').$session;
      return [intake.tracks.size, snapshotReceiver.slab.data.length];
    };
    expect(heldAfter(PAGE_RECORDS)).toEqual(heldAfter(3));
  });

  it('has its spawn refused past the slots that a client may use', () => {
    const page = firstPage();
    const limit = 2 * MAX_ENTITIES_PER_OWNER + SPARE_SLOTS;
    page.download(STARTED);
    page.construct(limit, 1);
    page.construct(limit - 1, 2);
    page.send();
    expect(page.receiver.all()).toMatchObject([{ networkId: 2 }]);
  });
});

describe('a snapshot', () => {
  /** Sends a snapshot of entries that each begin with one of `starts`. A jump is to a whole state, in the next slot. */
  function sendEntries(starts: number[]) {
    const { sender, kind, send } = pair();
    const coder = new Coder(false);
    const lasts: Int32Array[] = [];
    cutStream(0);
    coder.start(sender.$internals.catalog.untaughtModel);
    coder.branch(false);
    coder.unsigned(AGE, 1);
    let table = START_TABLES;
    for (const start of starts) {
      table = START_TABLES | ((queueNumber(0, table, start) << 5) & HINT_MASK);
      writeQueue(coder, 2, Infinity);
      if (start === JUMP) {
        coder.run(ENTRY, SAME_AGE, 2);
        coder.unsigned(GAP, 0);
      }
      coder.unsigned(TYPE, kind.index);
      codeWhole(coder, kind, kind.schema.initial.data, lasts);
    }
    coder.mark();
    const streamBytes = cutStream(coder.bit);
    const snapshot = coder.finishMessage(HEADER_BYTES + streamBytes);
    copyStream(snapshot, HEADER_BYTES, streamBytes);
    snapshot.set([streamBytes >> 8, streamBytes], 2);
    const check = checkOf(snapshot, sender.getConnection('server').$session.sendFence, 0);
    snapshot.set([check >> 8, check]);
    return send(snapshot, 1);
  }

  it('may hold only so many entities', () => {
    expect(sendEntries(Array(SNAPSHOT_ENTITIES).fill(JUMP))).toBe(true);
    expect(() => sendEntries(Array(SNAPSHOT_ENTITIES + 1).fill(JUMP))).toThrow(malformed);
  });

  it('is malformed if it takes a step before it has named an age', () => {
    expect(() => sendEntries([JUMP, 4])).toThrow(malformed);
  });
});

describe('a message', () => {
  it('is malformed if it confirms a page that was never sent', () => {
    expect(() => pair().send(Uint8Array.of(CONFIRM))).toThrow(malformed);
  });

  it('of an unknown type does not pass for a confirmation', () => {
    const { receiver, send } = pair();
    receiver.spawn(Player);
    receiver.update();
    expect(() => send(Uint8Array.of(CHANNEL_DATA + 1))).toThrow(malformed);
  });

  it('is malformed if it is a hello of another length or version', () => {
    const { hello, send } = pair();
    expect([hello[0], send(hello)]).toEqual([HELLO, true]);
    expect(() => send(Uint8Array.of(...hello, 0))).toThrow(malformed);
    expect(() => send(hello.with(1, hello[1] + 4))).toThrow(malformed);
  });

  it('of differing definitions is reported and answered once, however often it comes', () => {
    const { wire, receiver, send } = pair();
    const codes: string[] = [];
    receiver.on('error', ({ code }) => codes.push(code));
    for (let count = 0; count < 3; count++) send(Uint8Array.of(DEFINITIONS));
    expect([codes, wire.parcels.length]).toEqual([['definitions-mismatch'], 1]);
  });
});
