// Takes apart what syslog and libosmocore put before a message.
import { frameNumberIn } from './line-shapes';
import { LOG_LEVELS, type LogMessage } from './log-message';
import { type Stamp, stampBefore } from './stamps';

/** The host, BusyBox's priority, and the program. */
const SYSLOG = /^(?:[\w.-]+ )?(?:\w+\.\w+ )?(?<program>[\w.-]+)(?:\[(?<process>\d+)\])?: +/;
/** Each part is a "logging print" setting. */
const OSMOCOM = new RegExp(
  String.raw`^(?:\d+ (?=D[A-Z]|<))?(?:D(?<subsystem>[A-Z][A-Z0-9]{1,9}) )?` +
    String.raw`(?:(?<level>${Object.keys(LOG_LEVELS).join('|')}) +)?(?:<[0-9a-f]{4}> )?` +
    String.raw`(?:(?:\S*/)?(?<sourceFile>[\w-]+\.c):(?<sourceLine>\d+) )?`,
);
/** "logging print file basename last" */
const SOURCE_AT_END = / ?\((?:[^\s(]*\/)?(?<sourceFile>[\w-]+\.c):(?<sourceLine>\d+)\)$/;

export interface LogLine {
  readonly message: LogMessage;
  readonly stamp: Stamp | null;
  readonly frameNumber: number | null;
}

/** A line that names no source file gets the log's own name, and its number there. */
export function splitLine(line: string, logName: string, lineNumber: number): LogLine {
  let text = line;
  const take = (pattern: RegExp): Record<string, string | undefined> => {
    const match = pattern.exec(text);
    if (match) text = text.slice(0, match.index) + text.slice(match.index + match[0].length);
    return match?.groups ?? {};
  };
  const takeStamp = (): Stamp | null => {
    const stamp = stampBefore(text);
    text = text.slice(stamp?.length);
    return stamp;
  };

  const outerStamp = takeStamp();
  const { program = '', process } = outerStamp ? take(SYSLOG) : {};
  const innerStamp = takeStamp();
  const { subsystem = '', level = '', ...leadingSource } = take(OSMOCOM);
  const { sourceFile = logName, sourceLine = lineNumber } = leadingSource.sourceFile
    ? leadingSource
    : take(SOURCE_AT_END);
  const message = {
    program,
    process: Number(process ?? 0),
    level: LOG_LEVELS[level] ?? 0,
    subsystem,
    sourceFile,
    sourceLine: Number(sourceLine),
    text,
  };
  return { message, stamp: betterOf(outerStamp, innerStamp), frameNumber: frameNumberIn(text) };
}

/** The program's own stamp is nearer to the event, if it is fine enough to show that. */
function betterOf(outer: Stamp | null, inner: Stamp | null): Stamp | null {
  return outer && inner && inner.resolution < 1 ? inner : (outer ?? inner);
}
