// How the lines of Osmocom's programs, of a DSP trace and of an "FN WORD" list look.

const GSM_TIME = /\b(\d{6,7})\/\d{2,4}\/\d\d\/\d\d\/\d\d\b/;
const TRACE_FRAME_NUMBER = /\[ ?(?:u32)?Fn ?= ?(\d{1,7})\b/i;
export const TRACE_FUNCTION = /_(CodeBurst|DecodeAndIdentify)/;
/** dtx_check.gawk prints such a list too, with its verdict after each word. */
export const LIST_LINE = /^(\d{1,7})\s+([A-Z][A-Z_12]+)(?:$|\s+(?:OK|FAIL))/;

const TELLTALES: readonly RegExp[] = [
  GSM_TIME,
  TRACE_FUNCTION,
  /^\s*\d+[ \t]+(?:SPEECH|ONSET|FIRST|UPDATE|EMPTY|NODATA|FACCH)/m,
  /\(bts=\d+,trx=\d+|DTX_DL_AMR_FSM/,
  /\bosmo-bts[\w-]*\[\d+\]:/,
  /<[0-9a-f]{4}> \S+\.c:\d|\bD[A-Z1]{2,8} (?:DEBUG|INFO|NOTICE|ERROR) /,
];

export function looksLikeLog(text: string): boolean {
  return text.split(/[\r\n]/).some((line) => TELLTALES.some((pattern) => pattern.test(line)));
}

export function frameNumberIn(text: string): number | null {
  const match = GSM_TIME.exec(text) ?? TRACE_FRAME_NUMBER.exec(text) ?? LIST_LINE.exec(text);
  return match && Number(match[1]);
}
