export * from './frame-kind';

export type Rate = 'full' | 'half';

export const PERIOD_SECONDS = 0.02;

/** Names in JSON and in filters, by `FrameKind`. */
export const KIND_NAMES = [
  'idle',
  'unknown',
  'speech',
  'speech_bad',
  'sid_first',
  'sid_first_p1',
  'sid_first_p2',
  'sid_update',
  'sid_bad',
  'facch',
  'no_data',
  'continuation',
  'filler',
  'unused',
  'ratscch',
  'sid',
  'sid_invalid',
] as const;

/** Names for people, by `FrameKind`. */
export const KIND_LABELS = [
  'idle',
  'not observed',
  'speech',
  'bad frame',
  'SID_FIRST',
  'SID_FIRST_P1',
  'SID_FIRST_P2',
  'SID_UPDATE',
  'bad SID',
  'FACCH',
  'NO_DATA',
  'second period',
  'filler',
  'bursts without a frame',
  'RATSCCH',
  'SID',
  'invalid SID',
] as const;

/** By `LeadIn`; null where the half is no frame of its own. */
export const LEAD_IN_NAMES = [null, 'onset', 'sid_first_inh', 'sid_update_inh', null] as const;
export const LEAD_IN_LABELS = [null, 'ONSET', 'SID_FIRST_INH', 'SID_UPDATE_INH', null] as const;
