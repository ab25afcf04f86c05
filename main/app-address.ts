export const SCHEME = 'dtxscope';
export const APP_ORIGIN = `${SCHEME}://app`;
export const APP_URL = `${APP_ORIGIN}/`;

/** The path below the app's root, or null for an address that is not the app's. */
export function addressInApp(url: string): string | null {
  return url.startsWith(APP_URL) ? new URL(url).pathname.slice(1) : null;
}
