// A log line as libosmocore's "log gsmtap" sends it. The lines of a text log are given the same form.
import { NANOSECONDS_PER_MICROSECOND } from '../containers/pcap-format';
import type { Timestamp } from '../timestamp';

export const GSMTAP_LOG_TYPE = 0x10;

/** After the GSMTAP header. Numbers are big-endian, and names are filled up with zeros. */
export const enum LogAt {
  Seconds = 0,
  Microseconds = 4,
  Program = 8,
  Process = 24,
  Level = 28,
  Subsystem = 32,
  SourceFile = 48,
  SourceLine = 80,
  Text = 84,
}

export const LOG_LEVELS: Readonly<Record<string, number>> = { DEBUG: 1, INFO: 3, NOTICE: 5, ERROR: 7, FATAL: 8 };

export interface LogMessage {
  readonly program: string;
  readonly process: number;
  /** 0 where it is not known. */
  readonly level: number;
  readonly subsystem: string;
  readonly sourceFile: string;
  readonly sourceLine: number;
  readonly text: string;
}

/** Version 2 and 4 words long. The rest of it is zero. */
const GSMTAP_HEADER = { start: [2, 4, GSMTAP_LOG_TYPE], size: 16 };

/** With its GSMTAP header. */
export function encodeLogMessage(message: LogMessage, { seconds, nanoseconds }: Timestamp): Uint8Array {
  const encoder = new TextEncoder();
  const text = encoder.encode(`${message.text}\n`);
  const packet = new Uint8Array(GSMTAP_HEADER.size + LogAt.Text + text.length);
  packet.set(GSMTAP_HEADER.start);
  const body = packet.subarray(GSMTAP_HEADER.size);
  const view = new DataView(packet.buffer, GSMTAP_HEADER.size);
  // Of a name that is too long, the end tells most.
  const setName = (name: string, from: LogAt, to: LogAt): void =>
    body.set(encoder.encode(name).subarray(from - to + 1), from);

  view.setUint32(LogAt.Seconds, seconds);
  view.setUint32(LogAt.Microseconds, nanoseconds / NANOSECONDS_PER_MICROSECOND);
  setName(message.program, LogAt.Program, LogAt.Process);
  view.setUint32(LogAt.Process, message.process);
  view.setUint8(LogAt.Level, message.level);
  setName(message.subsystem, LogAt.Subsystem, LogAt.SourceFile);
  setName(message.sourceFile, LogAt.SourceFile, LogAt.SourceLine);
  view.setUint32(LogAt.SourceLine, message.sourceLine);
  body.set(text, LogAt.Text);
  return packet;
}
