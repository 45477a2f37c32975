import type { ByteString } from '../../shared/bytes';

/**
 * What every source yields. A mail that could not be had is null, for being too large unless
 * `reason` says otherwise, and `where` tells the user which one is meant.
 */
export type FoundMail = { raw: ByteString; seen: boolean } | { raw: null; where: string; reason?: string };
