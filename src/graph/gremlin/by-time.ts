// TinkerGraph has no index by time, and Neptune's would have a report read every event of its period. So each commit
// keeps counts of events by day in a tally, and a click hangs off a vertex for its month. Both are found by id.
import { groupBy, sum } from '../../model/collections.js';
import type { EventType } from '../../model/event.js';
import { DAY_MS } from '../../model/limits.js';
import type { Period } from '../store.js';

export interface DayCount {
  day: number;
  type: EventType;
  count: number;
}

/** Not a calendar month, which nothing here needs. */
const MONTH_MS = 32 * DAY_MS;
/** A writer picks one at random, so that two rarely meet. */
const SHARDS = 256;

/** Holds the time before which the graph may have events of an earlier release, which only a scan finds. */
const SCAN_BEFORE = 'tally:scan-before';
/** An event may be dated a day ahead, and an upgrade may run both releases for a while. */
const UPGRADE_MARGIN_MS = 2 * DAY_MS;

const monthOf = (time: number) => Math.floor(time / MONTH_MS);
const anyShard = () => Math.floor(Math.random() * SHARDS);
const tallyVertex = (month: number, shard: number) => `tally:${month}:${shard}`;
const clickVertex = (month: number, shard: number) => `clicks:${month}:${shard}`;

function during({ from, to }: Period, idOf: (month: number, shard: number) => string): string[] {
  const months = Array.from({ length: monthOf(to - 1) - monthOf(from) + 1 }, (_, index) => monthOf(from) + index);
  return months.flatMap((month) => Array.from({ length: SHARDS }, (_, shard) => idOf(month, shard)));
}

export const clickVerticesOf = (period: Period): string[] => during(period, clickVertex);

/** For one commit: gives the vertex that a click of some time hangs off. */
export function clickVertexPicker(): (at: number) => string {
  const shard = anyShard();
  return (at) => clickVertex(monthOf(at), shard);
}

export function addedUp(counts: DayCount[]): DayCount[] {
  const alike = [...groupBy(counts, ({ day, type }) => `${day} ${type}`).values()];
  const totals = alike.map((own) => ({ ...(own[0] as DayCount), count: sum(own.map(({ count }) => count)) }));
  return totals.filter(({ count }) => count !== 0);
}

/** The JSON text of those of some tallies that exist, by id. */
export type ReadTallies = (ids: string[]) => Promise<Map<string, string>>;

export interface TallyChange {
  id: string;
  before?: string;
  after: string;
}

// Rows, since every commit writes one of these texts again.
type Row = [day: number, type: EventType, count: number];
const toText = (counts: DayCount[]) => JSON.stringify(counts.map(({ day, type, count }): Row => [day, type, count]));
const countsIn = (text = '[]'): DayCount[] =>
  (JSON.parse(text) as Row[]).map(([day, type, count]) => ({ day, type, count }));

/**
 * Counts events in or out, for one commit at a time. It keeps to one shard and remembers what it wrote there, which
 * spares most commits a read. After a commit that failed it must be thrown away.
 */
export class TallyWriter {
  readonly #shard = anyShard();
  readonly #known = new Map<string, string>();

  constructor(
    readonly read: ReadTallies,
    readonly hasEvents: () => Promise<boolean>,
  ) {}

  /** One tally may go below 0; only their sum has a meaning. */
  async changesFor(counts: DayCount[]): Promise<TallyChange[]> {
    if (!counts.length) return [];
    const byTally = groupBy(counts, ({ day }) => tallyVertex(monthOf(day * DAY_MS), this.#shard));
    const unknown = [SCAN_BEFORE, ...byTally.keys()].filter((id) => !this.#known.has(id));
    for (const [id, text] of await this.read(unknown)) this.#known.set(id, text);

    const changes: TallyChange[] = [...byTally].map(([id, own]) => {
      const before = this.#known.get(id);
      return { id, before, after: toText(addedUp([...countsIn(before), ...own])) };
    });
    if (!this.#known.has(SCAN_BEFORE))
      changes.push({ id: SCAN_BEFORE, after: String((await this.hasEvents()) ? Date.now() + UPGRADE_MARGIN_MS : 0) });
    for (const { id, after } of changes) this.#known.set(id, after);
    return changes;
  }
}

export async function talliedCounts(read: ReadTallies, period: Period): Promise<DayCount[]> {
  const counts = [...(await read(during(period, tallyVertex))).values()].flatMap((text) => countsIn(text));
  return counts.filter(({ day }) => (day + 1) * DAY_MS > period.from && day * DAY_MS < period.to);
}

export async function needsScan(read: ReadTallies, { from }: Period): Promise<boolean> {
  return from < Number((await read([SCAN_BEFORE])).get(SCAN_BEFORE) ?? Infinity);
}
