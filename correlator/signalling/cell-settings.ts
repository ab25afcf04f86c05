import type { CellOptions, RslLink, UplinkDtx } from '../../dissectors/events';
import type { Rate } from '../../dissectors/frame';
import { unitOf } from './link-learner';

/** The DTX setting that each cell broadcasts. */
export class CellSettings {
  private readonly byBts = new Map<string, CellOptions>();
  private readonly byArfcn = new Map<number, Map<string, CellOptions>>();

  add(options: CellOptions): void {
    const { link, site, arfcn, arfcns } = options;
    if (link) return keep(this.byBts, btsOf(link), options);
    for (const carrier of new Set([arfcn ?? 0, ...arfcns])) {
      const bySender = this.byArfcn.get(carrier) ?? new Map<string, CellOptions>();
      this.byArfcn.set(carrier, bySender);
      keep(bySender, site, options);
    }
  }

  /** Null if it is not in the capture, or if two cells with this ARFCN differ. */
  uplinkDtx(link: RslLink | null, arfcn: number | null, rate: Rate): UplinkDtx | null {
    const signalled = link && this.byBts.get(btsOf(link));
    if (signalled) return signalled.dtx[rate];
    const heard = [...(this.byArfcn.get(arfcn ?? -1)?.values() ?? [])].map(({ dtx }) => dtx[rate]);
    return new Set(heard).size === 1 ? heard[0] : null;
  }
}

function btsOf(link: RslLink): string {
  return `${link.btsAddress} ${unitOf(link) ?? ''}`;
}

function keep(cells: Map<string, CellOptions>, key: string, options: CellOptions): void {
  if (options.isOnSacch || !cells.get(key)?.isOnSacch) cells.set(key, options);
}
