import type { TestContext } from 'vitest';

/** The run lists each skipped test with its reason (scripts/skipped-tests.ts). */
export function skipOnWindows({ skip }: Pick<TestContext, 'skip'>, reason: string) {
  skip(process.platform === 'win32', reason);
}

/** For a test in which a script stands in for a program. */
export function needsScriptAsProgram({ skip }: Pick<TestContext, 'skip'>) {
  skipOnWindows({ skip }, 'Windows cannot start a script in the place of a program.');
}
