// Input past these is refused. Each is well above what people really send; docs/security.md lists them.

const MIB = 1024 * 1024;

/** One mail or patch file, in bytes. */
export const MAX_MAIL_SIZE = 128 * MIB;

/** What one gzip stream read whole, or all the binary hunks of a patch or series, may inflate to, in bytes. */
export const MAX_INFLATED_SIZE = 256 * MIB;

/** A path in a patch, in bytes. */
export const MAX_PATH_LENGTH = 4096;

/** Multiparts inside multiparts. */
export const MAX_MIME_DEPTH = 32;

export const MAX_SERIES_LENGTH = 5000;

/** Of a mail's References, only this many are followed: the nearest, and the first. */
export const MAX_REFERENCES = 32;

/** Replies nested deeper than this are shown at this depth. */
export const MAX_THREAD_DEPTH = 1000;

/** A conflict in a larger file is resolved by choosing one side. */
export const MAX_EDITED_SIZE = 8 * MIB;
