// The trace of a sysmoBTS's DSP, and the "FN WORD" lists that Osmocom's superfemto.sh makes of it.
import { frameNumberIn, LIST_LINE, TRACE_FUNCTION } from '../../../capture/text-log/line-shapes';
import type { PhyStatement } from '../../events';
import { FrameKind, LeadIn } from '../../frame';
import type { Reading } from './reading';

interface Word {
  /** What the trace says for it. */
  readonly phrase: RegExp;
  readonly statement: PhyStatement;
  /** Set where only one direction or rate has it. */
  readonly uplink?: boolean;
  readonly rate?: 'half';
}

const frame = (kind: FrameKind): PhyStatement => ({ type: 'frame', kind });
const received = (leadIn: LeadIn): PhyStatement => ({ type: 'lead-in', leadIn });
const inserted = (leadIn: LeadIn, phrase: RegExp): Word => ({
  phrase,
  statement: { type: 'lead-in', leadIn, isInserted: true },
  uplink: false,
  rate: leadIn === LeadIn.Onset ? undefined : 'half',
});

const WORDS = new Map<string, Word>(
  Object.entries({
    EMPTY: { phrase: /Empty frame request/i, statement: { type: 'empty' }, uplink: false },
    NODATA: { phrase: /a No Data frame/i, statement: { type: 'empty' }, uplink: true },
    SPEECH: { phrase: /(RTP|is a) Speech frame/i, statement: frame(FrameKind.Speech) },
    FACCH: { phrase: /FACCH\/. frame/i, statement: frame(FrameKind.Facch), uplink: false },
    RATSCCH: { phrase: /RATSCCH data frame/i, statement: frame(FrameKind.Ratscch), uplink: true },
    FIRST: { phrase: /SID First frame/i, statement: frame(FrameKind.SidFirst) },
    FIRST_P1: { phrase: /SID.First P1 frame/i, statement: frame(FrameKind.SidFirstP1), rate: 'half' },
    FIRST_P2: { phrase: /SID.First P2 frame/i, statement: frame(FrameKind.SidFirstP2), rate: 'half' },
    UPDATE: { phrase: /SID Update frame/i, statement: frame(FrameKind.SidUpdate) },
    SID_P1: { phrase: /RTP SID P1 frame/i, statement: { type: 'unsplit-sid' }, uplink: false, rate: 'half' },
    ONSET: { phrase: /Onset frame/i, statement: received(LeadIn.Onset) },
    FST_INH: { phrase: /SID.First InH frame/i, statement: received(LeadIn.SidFirstInh), uplink: true, rate: 'half' },
    UPD_INH: { phrase: /SID update InH frame/i, statement: received(LeadIn.SidUpdateInh), uplink: true, rate: 'half' },
    FORCED_FIRST: inserted(LeadIn.Onset, /NoData or SID First without an Onset/i),
    FORCED_NODATA: inserted(LeadIn.Onset, /NoData without an Onset/i),
    FORCED_F_P2: inserted(LeadIn.Onset, /SID_FIRST_P2 without an Onset/i),
    FORCED_F_INH: inserted(LeadIn.SidFirstInh, /SID_FIRST without inhibit/i),
    FORCED_U_INH: inserted(LeadIn.SidUpdateInh, /SID_UPDATE without inhibit/i),
  } satisfies Record<string, Word>),
);

export function readTraceLine(text: string): Reading | null {
  const listed = LIST_LINE.exec(text);
  const traced = listed ? null : TRACE_FUNCTION.exec(text);
  const word = traced ? [...WORDS.values()].find(({ phrase }) => phrase.test(text)) : WORDS.get(listed?.[2] ?? '');
  const frameNumber = word ? frameNumberIn(text) : null;
  if (!word || frameNumber === null) return null;
  const { statement, uplink, rate } = word;
  if (!traced) return { dialect: 'list', frameNumber, statement, uplink, rate };
  return {
    dialect: 'trace',
    frameNumber,
    statement,
    uplink: traced[1] !== 'CodeBurst',
    rate: text.includes('FACCH/H') ? 'half' : rate,
    // Too short for a key or an IMSI, as it becomes the channel's name.
    handle: /\bh=((?:0x)?[0-9a-f]{1,8})\b/i.exec(text)?.[1],
  };
}
