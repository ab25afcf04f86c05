/** In immediate mode each packet takes a whole snap length of the buffer, so it is only as long as a jumbo frame. */
const SNAP_LENGTH = 9216;
/** Half a second of a fully loaded transceiver, and still little for a small BTS. */
export const BUFFER_MIB = 16;

/** All but the filter. Without immediate mode, packets wait for up to a second in the kernel. */
export function tcpdumpArguments(name: string): string[] {
  const buffering = ['--immediate-mode', '-U', '-s', String(SNAP_LENGTH), '-B', String(BUFFER_MIB * 1024)];
  return ['-i', name, '-n', ...buffering, '-w', '-'];
}
