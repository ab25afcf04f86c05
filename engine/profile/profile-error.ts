/** The message is for the user. It never quotes a key. */
export class ProfileError extends Error {
  override readonly name = 'ProfileError';
  /** Both from 1. */
  readonly line: number;
  readonly column: number;

  constructor(
    text: string,
    readonly offset: number,
    readonly problem: string,
  ) {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    super(`Profile, line ${lines.length}: ${problem}`);
    this.line = lines.length;
    this.column = lines[lines.length - 1].length + 1;
  }
}
