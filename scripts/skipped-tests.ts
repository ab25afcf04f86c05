import type { Reporter } from 'vitest/node';

/** Names each test that skipped itself, with its reason. Vitest's own report only counts them. */
export const skippedTests: Reporter = {
  onTestRunEnd(modules) {
    for (const test of modules.flatMap((module) => [...module.children.allTests('skipped')])) {
      const result = test.result();
      if (result.state !== 'skipped' || !result.note) continue;
      console.log(`Skipped: ${test.module.relativeModuleId} > ${test.fullName}. ${result.note}`);
    }
  },
};
