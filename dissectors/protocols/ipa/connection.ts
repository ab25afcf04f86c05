import type { RslLink } from '../../events';
import { Station } from './station';

const UNIT_ID = /^(\d{1,5}\/\d{1,3})\/(\d{1,3})$/;

/** One TCP connection. Its two ends are sides 0 and 1. */
export class IpaConnection {
  unitId: string | null = null;
  /** By IPA stream. */
  readonly links = new Map<number, RslLink>();

  /** `stations` are those of the whole capture, since a BTS has several connections. */
  constructor(
    readonly addresses: readonly [string, string],
    private readonly stations: Map<string, Station>,
  ) {}

  /** `site/bts`, or '' if unknown. */
  private get unit(): string {
    return UNIT_ID.exec(this.unitId ?? '')?.[1] ?? '';
  }

  stationKey(btsSide: number): string {
    return `${this.addresses[btsSide]} ${this.unit}`;
  }

  stationOf(btsSide: number): Station {
    const key = this.stationKey(btsSide);
    const station = this.stations.get(key) ?? new Station();
    this.stations.set(key, station);
    return station;
  }

  trxOf(stream: number): number {
    return Number(UNIT_ID.exec(this.unitId ?? '')?.[2] ?? 0) || stream;
  }
}
