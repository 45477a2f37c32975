// Runs before each test file: no test sees the user's git configuration or data, or the clock.
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { isolate } from './environment';
import { removeScratch, scratchFolder } from './scratch';

isolate(scratchFolder());
// Reading a bundle of certificates doubles the time that each `applique` takes to start.
delete process.env.NODE_EXTRA_CA_CERTS;
fc.configureGlobal({ seed: Number(process.env.APPLIQUE_TEST_SEED ?? 20260101) });
afterAll(removeScratch);
