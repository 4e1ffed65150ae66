// The start of the memory holds the modules' static data, a slot each. The heap follows.
export const STATIC_SLOTS = 256;
export const STATIC_SLOT_BYTES = 32 * 1024;
export const HEAP_START = STATIC_SLOTS * STATIC_SLOT_BYTES;
export const PAGE_BYTES = 65536;
/** Each thread's working memory. Pages that no kernel touches cost nothing. */
export const SCRATCH_BYTES = 64 * 1024 * 1024;
/** A word of the first slot, which no module has. It is set when a thread fails, so that the others stop waiting. */
export const ABORT_ADDRESS = 64;
/** In the checked build, every block is followed by words of this value, and a kernel that touches one traps. */
export const GUARD_WORD = 0x7ff4dead;
