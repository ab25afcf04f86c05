import type { RslLink } from '../../events';
import { Station } from './station';

const UNIT_ID = /^(\d{1,5}\/\d{1,3})\/(\d{1,3})$/;

/** One TCP connection. Its two ends are sides 0 and 1. */
export class IpaConnection {
  private ownUnitId: string | null = null;
  /** By side: the name of the BTS, if that is the side that it is on. */
  private stationKeys: readonly string[];
  /** By IPA stream. */
  readonly links = new Map<number, RslLink>();

  /** `stations` are those of the whole capture, since a BTS has several connections. */
  constructor(
    readonly addresses: readonly [string, string],
    private readonly stations: Map<string, Station>,
  ) {
    this.stationKeys = this.keysOfStations();
  }

  get unitId(): string | null {
    return this.ownUnitId;
  }

  set unitId(unitId: string | null) {
    this.ownUnitId = unitId;
    this.stationKeys = this.keysOfStations();
  }

  stationKey(btsSide: number): string {
    return this.stationKeys[btsSide];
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

  private keysOfStations(): string[] {
    const siteAndBts = UNIT_ID.exec(this.unitId ?? '')?.[1] ?? '';
    return this.addresses.map((address) => `${address} ${siteAndBts}`);
  }
}
