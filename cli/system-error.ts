import { getSystemErrorMap } from 'node:util';

/** Such as "no such file or directory", without the code and the call that Node adds. */
export function describeSystemError(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
