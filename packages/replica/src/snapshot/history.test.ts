import { expect, it } from 'vitest';
import { Catalog } from '../model/catalog.ts';
import { Player } from '../testing/party.ts';
import { History } from './history.ts';
import { Slab } from './slab.ts';

it('keeps each sample with its blobs as it grows, even past places that a malformed entry left unfinished', () => {
  const kind = new Catalog([Player]).kinds[1];
  for (let unfinished = 3; unfinished < 20; unfinished++) {
    const [history, slab] = [new History(kind), new Slab()];
    history.startWith(slab, 0, { data: kind.schema.initial.data, blobs: ['0'] });
    const ticks = Array.from({ length: 20 }, (_, index) => index + 1).filter((tick) => tick !== unfinished);
    for (let tick = 1; tick <= 20; tick++) {
      history.find(slab.data, 2);
      history.advanceHead(slab, Math.min(tick - 3, 2));
      if (tick !== unfinished) history.completeHead(slab.data, tick, [`${tick}`]);
    }
    const kept = ticks.filter((tick) => tick >= 2);
    expect(kept.map((tick) => history.blobsAt(history.find(slab.data, tick))[0])).toEqual(kept.map(String));
  }
});
