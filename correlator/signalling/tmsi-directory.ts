/** More than the subscribers of a large site, and some 20 MiB. */
const MOST_ENTRIES = 100_000;
/** The network may give a TMSI to somebody else where the capture does not look, so an old tie is not trusted. */
const TRUSTED_SECONDS = 4 * 3600;

export interface TmsiOwner {
  readonly imsi: string;
  readonly imei: string | null;
  /** The location area that gave the TMSI, if that was seen. */
  readonly area: string | null;
  /** When the TMSI was last used. */
  readonly time: number;
}

/** Whose each TMSI is, as far as a connection has shown it together with an IMSI. */
export class TmsiDirectory {
  /** The least recently used first. */
  private readonly owners = new Map<string, TmsiOwner>();

  ownerOf(tmsi: string, time: number): TmsiOwner | null {
    const owner = this.owners.get(tmsi);
    return owner && time - owner.time <= TRUSTED_SECONDS ? owner : null;
  }

  tie(tmsi: string, owner: TmsiOwner): void {
    this.owners.delete(tmsi);
    this.owners.set(tmsi, owner);
    if (this.owners.size <= MOST_ENTRIES) return;
    const [oldest] = this.owners.keys();
    this.owners.delete(oldest);
  }

  forget(tmsi: string): void {
    this.owners.delete(tmsi);
  }
}
