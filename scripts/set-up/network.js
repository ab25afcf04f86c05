const BROKEN_CONNECTION = /ECONNRESET|ETIMEDOUT|EIDLETIMEOUT|ERR_SOCKET_TIMEOUT|code E50[234]/;
const ATTEMPTS = 4;

/**
 * Runs an npm command again if its connection broke: npm itself does not retry a response that is cut off part-way.
 * @param {() => import('node:child_process').SpawnSyncReturns<string>} runNpm
 */
export function withRetries(runNpm) {
  for (let attempt = 1; ; attempt++) {
    const run = runNpm();
    if (run.status === 0 || attempt === ATTEMPTS || !BROKEN_CONNECTION.test(run.stderr)) return run;
    console.error('The connection to the registry broke. Trying again.');
  }
}
