import { describe, expect, test } from 'vitest';
import { realClock } from '../platform/real-clock.ts';
import { SimulatedNetwork } from './index.ts';

async function linked(options) {
  const network = new SimulatedNetwork(options);
  const [a, b] = [network.transport('a'), network.transport('b')];
  const heard = { datagrams: [], ordered: [], events: [] };
  const listener = {
    onDatagram: (data) => heard.datagrams.push({ number: data[0] + 256 * data[1], atMs: network.clock.now() }),
    onOrdered: (data) => heard.ordered.push(data[0] + 256 * data[1]),
    onReady: () => heard.events.push('ready'),
    onPathChange: () => heard.events.push('path'),
    onClose: () => heard.events.push('close'),
  };
  await a.open({});
  await b.open({ onLink: (link) => link.listen(listener) });
  const link = await network.run(a.dial('b', 1000));
  link.listen(listener);
  return { network, link, heard, a, b };
}

function numbered(number, length = 2) {
  const data = new Uint8Array(length);
  data.set([number & 255, number >> 8]);
  return data;
}

async function stream(options, count = 5000, pipe = 'datagrams') {
  const pair = await linked(options);
  for (let number = 0; number < count; number++) {
    pair.network.clock.setTimer(number * 10, () => pair.link[pipe].send(numbered(number)));
  }
  const startMs = pair.network.clock.now();
  await pair.network.advance(count * 10 + 5000);
  const delaysMs = pair.heard.datagrams.map(({ number, atMs }) => atMs - startMs - number * 10);
  return { ...pair, delaysMs, numbers: pair.heard.datagrams.map(({ number }) => number) };
}

describe('conditions', () => {
  test('latency and jitter bound the delay, and jitter reorders', async () => {
    const { delaysMs, numbers } = await stream({ latencyMs: 50, jitterMs: 20 });
    expect(Math.min(...delaysMs)).toBeCloseTo(30, 0);
    expect(Math.max(...delaysMs)).toBeCloseTo(70, 0);
    expect(numbers).toHaveLength(5000);
    expect(numbers).not.toEqual(numbers.toSorted((a, b) => a - b));
  });

  test('loss and duplication happen at their rates, and every byte sent is counted', async () => {
    const { numbers, network } = await stream({ loss: 0.2, duplicate: 0.1 });
    const distinct = new Set(numbers).size;
    expect(distinct / 5000).toBeCloseTo(0.8, 1);
    expect(numbers.length / distinct).toBeCloseTo(1.1, 1);
    expect([network.bytesSent('a'), network.bytesSent('a', 'b'), network.bytesSent('b')]).toEqual([10_000, 10_000, 0]);
  });

  test('burst loss comes in runs', async () => {
    const { numbers } = await stream({ burstLoss: { meanGapMs: 900, meanLengthMs: 100 } });
    const gaps = numbers.filter((number, index) => index > 0 && number !== numbers[index - 1] + 1).length;
    expect(numbers.length / 5000).toBeCloseTo(0.9, 1);
    expect((5000 - numbers.length) / gaps).toBeGreaterThan(5);
  });

  test('new burst loss takes effect at once, whatever the old one had in store', async () => {
    const { network, link, heard } = await linked({});
    const burstLoss = { meanGapMs: 0, meanLengthMs: 0 };
    const shareHeard = async (meanGapMs: number, meanLengthMs: number) => {
      network.setConditions({ burstLoss: Object.assign(burstLoss, { meanGapMs, meanLengthMs }) });
      for (let number = 0; number < 2000; number++) {
        link.datagrams.send(numbered(number));
        await network.advance(10);
      }
      return heard.datagrams.splice(0).length / 2000;
    };
    expect(await shareHeard(1e9, 50)).toBe(1);
    expect(await shareHeard(50, 50)).toBeCloseTo(0.5, 1);
    expect(await shareHeard(1, 1e9)).toBeCloseTo(0, 1);
    expect(await shareHeard(50, 50)).toBeCloseTo(0.5, 1);
  });

  test('a seed fixes the run', async () => {
    const run = async (seed) => (await stream({ seed, latencyMs: 30, jitterMs: 30, loss: 0.1 }, 200)).heard.datagrams;
    expect(await run(7)).toEqual(await run(7));
    expect(await run(7)).not.toEqual(await run(8));
  });

  test('a UDP route queues up to its limit, then drops', async () => {
    const { network, link, heard } = await linked({ medium: 'udp', bytesPerSecond: 10_000, queueBytes: 5000 });
    for (let number = 0; number < 10; number++) link.datagrams.send(numbered(number, 1000));
    expect([link.ordered, link.datagrams.canSend()]).toEqual([undefined, true]);
    await network.advance(2000);
    expect(heard.datagrams.map(({ atMs }) => atMs)).toEqual([100, 200, 300, 400, 500]);
  });

  test('a WebRTC link says "not now", then that it is ready', async () => {
    const { network, link, heard } = await linked({ bytesPerSecond: 10_000 });
    link.ordered.send(numbered(0, 5000));
    expect(link.datagrams.canSend()).toBe(false);
    await network.runUntil(() => heard.events.includes('ready'));
    expect(link.datagrams.canSend()).toBe(true);
  });

  test('the ordered pipe loses and reorders nothing', async () => {
    const { heard } = await stream({ latencyMs: 40, jitterMs: 30, loss: 0.3, duplicate: 0.2 }, 500, 'ordered');
    expect(heard.ordered).toEqual(Array.from({ length: 500 }, (_, number) => number));
  });

  test('conditions can be set for one direction', async () => {
    const { network, link, heard } = await linked({});
    network.setConditions({ loss: 1 }, { from: 'b' });
    network.setConditions({ latencyMs: 25 }, { to: 'b' });
    link.datagrams.send(numbered(1));
    await network.advance(100);
    expect(heard.datagrams).toEqual([{ number: 1, atMs: 25 }]);
  });

  test.each([{ loss: 5 }, { latencyMs: -1 }, { jitterMs: NaN }, { latency: 50 }, { bytesPerSecond: 0 }, { medium: 1 }])(
    'refuses %o',
    (options) => {
      expect(() => new SimulatedNetwork(options)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
    },
  );
});

describe('faults', () => {
  test('a partition loses datagrams, holds ordered messages and refuses dials, until it heals', async () => {
    const { network, link, heard, a } = await linked({ latencyMs: 10 });
    network.partition(['a']);
    link.datagrams.send(numbered(1));
    link.ordered.send(numbered(2));
    await expect(network.run(a.dial('b', 1000))).rejects.toMatchObject({ code: 'no-answer' });
    expect(heard.ordered).toEqual([]);
    network.heal();
    await network.advance(500);
    expect([heard.datagrams, heard.ordered]).toEqual([[], [2]]);
  });

  test('a new path loses what is in flight, and tells both ends', async () => {
    const { network, link, heard } = await linked({ latencyMs: 10 });
    link.datagrams.send(numbered(1));
    link.ordered.send(numbered(2));
    network.changePath('a', 'b', 'relay');
    link.ordered.send(numbered(3));
    await network.advance(100);
    expect(heard).toEqual({ datagrams: [], ordered: [3], events: ['path', 'path'] });
    expect(link.path).toBe('relay');
  });

  test.each([
    ['close', ['close']],
    ['crash', []],
  ])('after a %s, the other end hears %o', async (ending, events) => {
    const { network, heard, a } = await linked({ latencyMs: 10 });
    if (ending === 'crash') network.crash('a');
    a.close();
    await network.advance(1000);
    expect(heard.events).toEqual(events);
  });

  test('a stall delays timers, and a clock jump moves only that clock', async () => {
    const { network, a, b } = await linked({});
    const [startA, startB] = [a.clock.now(), b.clock.now()];
    network.stall('a', 500);
    await network.run(new Promise((resolve) => a.clock.setTimer(10, resolve)));
    network.jumpClock('b', 7000);
    expect([a.clock.now() - startA, b.clock.now() - startB]).toEqual([500, 7500]);
  });

  test('timers that a stall held run in the order in which they were due, unless cancelled', async () => {
    const { network, a } = await linked({});
    const fired: number[] = [];
    const timers = [100, 200, 500, 600].map((delayMs) => a.clock.setTimer(delayMs, () => fired.push(delayMs)));
    network.stall('a', 500);
    await network.advance(499);
    timers[1].cancel();
    expect(fired).toEqual([]);
    await network.advance(500);
    expect(fired).toEqual([100, 500, 600]);
  });

  test('a stall does not reorder arrivals', async () => {
    for (let round = 0; round < 20; round++) {
      const { network, link, heard } = await linked({ latencyMs: 10 });
      const sent = Array.from({ length: 50 }, (_, number) => number);
      network.stall('b', 1000 + round * 33.3);
      for (const number of sent) {
        link.datagrams.send(numbered(number));
        await network.advance(1000 / 60);
      }
      await network.advance(2000);
      expect(heard.datagrams.map(({ number }) => number)).toEqual(sent);
    }
  });

  test('a misspelt name is refused where it would pass for no traffic or no fault', async () => {
    const { network } = await linked({});
    for (const call of [
      () => network.bytesSent('A'),
      () => network.bytesSent('a', 'B'),
      () => network.changePath('a', 'B'),
    ]) {
      expect(call).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
    }
  });

  test('run gives up on a promise that never settles', async () => {
    await expect(new SimulatedNetwork().run(new Promise(() => {}))).rejects.toMatchObject({ code: 'timeout' });
  });
});

test('rosters list members by seniority, carry statuses, and drop the dead late', async () => {
  const network = new SimulatedNetwork({ latencyMs: 20 });
  const first = await network.run(network.transport('z').enterRoom('lobby'));
  const second = await network.run(network.transport('a').enterRoom('lobby'));
  await network.run(network.transport('other').enterRoom('elsewhere'));
  first.setStatus('hello');
  await network.advance(100);
  expect(second.members.map(({ id, status }) => `${id}:${status}`)).toEqual(['z:hello', 'a:']);
  network.crash('z');
  await network.advance(5000);
  expect(second.members).toHaveLength(2);
  await network.advance(6000);
  expect(second.members.map(({ id }) => id)).toEqual(['a']);
});

test('a missing name, a bare name to partition and a message too large for its pipe are refused', async () => {
  const { network, link } = await linked({});
  for (const call of [
    () => network.transport(''),
    () => network.transport(undefined as never),
    () => network.partition('ab' as never),
    ...[link.datagrams, link.ordered].map((pipe) => () => pipe.send(new Uint8Array(pipe.maxBytes + 1))),
  ]) {
    expect(call).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  }
});

test('an offline message is lost if it is over 512 bytes, crosses a partition or comes from the dead', async () => {
  const network = new SimulatedNetwork();
  const a = network.transport('a');
  const lengths: number[] = [];
  await network.transport('b').open({ onOffline: (_, data) => lengths.push(data.length) });
  const send = (length: number) => a.sendOffline('b', new Uint8Array(length));
  send(512);
  send(513);
  network.partition(['a']);
  send(1);
  network.heal();
  network.crash('a');
  send(2);
  await network.advance(100);
  expect(lengths).toEqual([512]);
});

test('a link holds 256 arrivals until someone listens', async () => {
  const network = new SimulatedNetwork();
  const links = [];
  await network.transport('b').open({ onLink: (link) => links.push(link) });
  const ours = await network.run(network.transport('a').dial('b', 1000));
  for (let number = 0; number < 257; number++) ours.datagrams.send(numbered(number));
  await network.advance(100);
  let count = 0;
  links[0].listen({ onDatagram: () => count++ });
  await network.advance(0);
  expect(count).toBe(256);
});

describe('waiting', () => {
  test('runUntil asks no more once its condition has held', async () => {
    const network = new SimulatedNetwork();
    const inbox: string[] = [];
    network.clock.setTimer(10, () => inbox.push('move'));
    await network.runUntil(() => inbox.shift() === 'move');
    network.clock.setTimer(10, () => inbox.push('first', 'second'));
    await network.runUntil(() => inbox.shift() !== undefined);
    expect([network.clock.now(), inbox]).toEqual([20, ['second']]);
  });

  test('only one wait runs at a time', async () => {
    const network = new SimulatedNetwork();
    const first = network.advance(10);
    await expect(network.advance(50)).rejects.toMatchObject({ code: 'invalid-state' });
    await first;
    expect(network.clock.now()).toBe(10);
  });

  test('runUntil moves time on past a condition that defers work of its own', async () => {
    const network = new SimulatedNetwork();
    let checks = 0;
    network.clock.setTimer(20, () => {});
    network.clock.setTimer(30, () => {});
    await network.runUntil(() => {
      network.clock.defer(() => {});
      return network.clock.now() >= 20 || ++checks > 1000;
    });
    expect(network.clock.now()).toBe(20);
  });

  test('runUntil sees at once what a condition has deferred', async () => {
    const network = new SimulatedNetwork();
    let hasRun = false;
    await network.runUntil(() => {
      network.clock.defer(() => {
        hasRun = true;
      });
      return hasRun;
    });
    expect(network.clock.now()).toBe(0);
  });

  test('what a condition defers on an endpoint runs before time moves on', async () => {
    const network = new SimulatedNetwork();
    const { clock } = network.transport('a');
    const delaysMs = new Set<number>();
    for (const atMs of [20, 30]) network.clock.setTimer(atMs, () => {});
    await network.runUntil(() => {
      const askedAtMs = network.clock.now();
      clock.defer(() => delaysMs.add(network.clock.now() - askedAtMs));
      return askedAtMs >= 20;
    });
    expect([network.clock.now(), ...delaysMs]).toEqual([20, 0]);
  });

  test('runUntil sees at once what a condition has deferred on an endpoint', async () => {
    const network = new SimulatedNetwork();
    const { clock } = network.transport('a');
    let runs = 0;
    await network.runUntil(() => {
      clock.defer(() => runs++);
      return runs > 0;
    });
    expect(network.clock.now()).toBe(0);
  });

  test('deferred work that meets the condition and then throws rejects that run', async () => {
    const network = new SimulatedNetwork();
    let hasRun = false;
    network.transport('a').clock.defer(() => {
      hasRun = true;
      throw new Error('deferred');
    });
    await expect(network.runUntil(() => hasRun)).rejects.toThrow('deferred');
  });

  test("an endpoint's deferred work runs among promises, as on a real clock", async () => {
    const network = new SimulatedNetwork();
    const orders = [];
    for (const clock of [network.transport('a').clock, realClock]) {
      const order = [];
      Promise.resolve().then(() => order.push('before'));
      clock.defer(() => order.push('deferred'));
      await Promise.resolve().then(() => order.push('after'));
      orders.push(order);
    }
    expect(orders).toEqual(Array(2).fill(['before', 'deferred', 'after']));
  });

  test('deferred work waits out a stall, dies in a crash, and rejects the run if it throws', async () => {
    const network = new SimulatedNetwork();
    const ran = [];
    const [a, b, c] = ['a', 'b', 'c'].map((name) => network.transport(name).clock);
    for (const clock of [a, b]) clock.defer(() => ran.push(network.clock.now()));
    network.stall('a', 100);
    network.crash('b');
    await network.advance(500);
    expect(ran).toEqual([100]);
    c.defer(() => {
      throw new Error('deferred');
    });
    await expect(network.advance(1)).rejects.toThrow('deferred');
  });

  test('runUntil sees a condition that comes true as its time runs out', async () => {
    const network = new SimulatedNetwork();
    await network.runUntil(() => network.clock.now() >= 50, { timeoutMs: 50 });
  });

  test.each<[string, (network: SimulatedNetwork) => Promise<unknown>]>([
    ['an async condition', (network) => network.runUntil((async () => false) as never)],
    ['a value as the condition', (network) => network.runUntil(false as never)],
    ['no condition', (network) => network.runUntil(undefined as never)],
    ['a function as the promise', (network) => network.run((async () => {}) as never)],
    ['a bare number as the timeout', (network) => network.runUntil(() => true, 50 as never)],
  ])('%s is refused, and the network still runs', async (_, wait) => {
    const network = new SimulatedNetwork();
    await expect(wait(network)).rejects.toMatchObject({ code: 'invalid-argument' });
    await network.advance(10);
    expect(network.clock.now()).toBe(10);
  });
});
