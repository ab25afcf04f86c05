// The lines before the SDP, which SIP and MGCP write alike.

/** The value of a header line. `names` is a pattern. */
export function headerOf(message: string, names: string): string | undefined {
  return new RegExp(`^(?:${names})[ \\t]*:[ \\t]*(.*)`, 'im').exec(message)?.[1].trim();
}

export function headOf(message: string): string {
  return message.split(/\r?\n\r?\n/, 1)[0];
}
