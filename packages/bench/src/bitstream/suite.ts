import type { Suite } from '../harness/suite.ts';
import { measureBulk } from './bulk.ts';
import { measureMixedFields } from './mixed-fields.ts';
import { measurePlayerState } from './player-state.ts';

export const suite: Suite = {
  description: 'CPU time to write and read back, with every library reusing its buffers',
  async run(report): Promise<void> {
    await measureMixedFields(report);
    await measurePlayerState(report);
    await measureBulk(report);
  },
};
