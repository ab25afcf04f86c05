/** Counts comparisons by kind, and keeps the first difference of each subject. */
export class Tally {
  private readonly counts = new Map<string, number>();
  private readonly differences = new Map<string, string>();
  private readonly remarks: string[] = [];

  get holds(): boolean {
    return this.differences.size === 0;
  }

  check(kind: string, subject: string, agrees: boolean, difference: string): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
    if (!agrees && !this.differences.has(subject)) this.differences.set(subject, difference);
  }

  remark(text: string): void {
    this.remarks.push(text);
  }

  lines(): string[] {
    const compared = [...this.counts].map(([kind, count]) => `${count} ${kind}`).join(', ');
    return [
      ...this.remarks,
      ...[...this.differences].map(([subject, difference]) => `DIFFERS ${subject}: ${difference}`),
      `Compared ${compared}. Differences: ${this.differences.size}.`,
    ];
  }
}
