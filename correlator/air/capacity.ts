/** Small, because most timeslots carry no call. */
const FIRST_CAPACITY = 64;
/** A track that outgrows that is a call, and gets room for 20 s at once: growing step by step costs more. */
const CALL_CAPACITY = 1024;

/** The room that the columns of a radio track get when so many entries have filled them. */
export function capacityAfter(entries: number): number {
  const forCall = Math.max(CALL_CAPACITY, 2 * entries);
  return entries < FIRST_CAPACITY ? FIRST_CAPACITY : forCall;
}
