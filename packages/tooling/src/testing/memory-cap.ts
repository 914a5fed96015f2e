import { afterEach, expect } from 'vitest';

/** V8's heap limit does not cover array buffers, so the process's peak size is checked as well. */
const MAX_RESIDENT_MIB = 1024;

afterEach(() => {
  expect(process.resourceUsage().maxRSS / 1024, 'peak resident memory, in MiB').toBeLessThan(MAX_RESIDENT_MIB);
});
