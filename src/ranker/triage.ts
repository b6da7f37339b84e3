// Decides what is ranked at once and what waits for a round. Ranking a well-known item reads hundreds of histories and
// stores some kilobytes of new text, while one more order hardly moves its lists. A round reads each history once for
// all its items. docs/performance.md has what this saves and costs.
import type { GraphStore, RankedItem } from '../graph/store.js';
import { Draft } from '../ledger/draft.js';
import { byId, sum, unique } from '../model/collections.js';
import type { ListName } from '../model/graph.js';
import { DAY_MS } from '../model/limits.js';
import type { Settings } from '../model/settings.js';
import { queuedAt } from '../model/work.js';
import { summaryOf } from '../recommend/stored.js';
import { EVERYTHING, RISING, storedTopLists, TOP_LENGTH, type TopList } from '../recommend/top-lists.js';
import { listNames } from '../scoring/history.js';
import { decodeList, KEPT } from '../scoring/lists.js';
import { sortKeys } from '../scoring/popularity.js';
import { readShopSize } from './overview.js';
import { Backlog, type Queued } from './queue.js';
import { type Near, type Standing, tagsOf } from './run.js';
import { addWaiting, type RoundAfter, readWaiting, type Wait } from './waiting.js';

/** Below this size ranking costs little, and nothing waits. */
const SMALL_SHOP = 5000;
/** An item with fewer buyers is ranked on each purchase, and one with fewer views on each view. */
const RARE = 10;
/** Any item is ranked at once when its changes reach this share of its edges. */
const SURGE = 0.5;
/** A round is due when the changes reach this share of the shop's size, or this long after the first of them. */
const ROUND = { share: 0.02, ms: 12 * 3_600_000 };
/** What it counts for that one of an item's people chose something else soon after. */
const NEAR_CHANGE = 0.05;
const LONGEST_WAIT_MS = 7 * DAY_MS;
/** What a round leaves is one commit. */
const MOST_WAITING = 100_000;

/**
 * How many changes make a round take an item. The root has best sellers, whose lists are shown most, ranked after a
 * smaller share of their edges than others.
 */
const enoughChanges = (edges: number) => 0.2 * Math.sqrt(edges);

function edgesOf(item: RankedItem): Record<ListName | 'all', number> {
  const { people = 0, looks = 0 } = summaryOf(item) ?? {};
  return { bought: people, viewed: looks, all: people + looks };
}

function addTo(totals: Map<string, number>, item: string, amount: number): void {
  totals.set(item, (totals.get(item) ?? 0) + amount);
}

/** Whether any of the items is in the list, or now belongs there. */
function isAffected(list: TopList | undefined, by: 'popularity' | 'trend', items: Standing[], settings: Settings) {
  const last = list?.entries[TOP_LENGTH - 1];
  if (!last) return true;
  const [lowest, listed] = [sortKeys(last[1], settings)[by], new Map(list.entries)];
  return items.some((standing) => standing[by] >= lowest || listed.has(standing.item));
}

/** The decisions of one run. */
export class Triage {
  readonly #store: GraphStore;
  readonly #settings: Settings;
  readonly #round: RoundAfter;
  /** What this run adds to the waiting. */
  readonly #changes = new Map<string, number>();
  #changedEdges = 0;
  readonly #queued = new Set<string>();
  /** What earlier runs added since the last round. */
  #earlier?: Map<string, Wait>;

  private constructor(store: GraphStore, settings: Settings, shopSize: number) {
    this.#store = store;
    this.#settings = settings;
    this.#round = { changes: ROUND.share * shopSize, ms: ROUND.ms };
  }

  static async ofLargeShop(store: GraphStore, settings: Settings): Promise<Triage | undefined> {
    const shopSize = await readShopSize(store);
    return shopSize < SMALL_SHOP ? undefined : new Triage(store, settings, shopSize);
  }

  /** The items whose list has room for a rare item near them, and lacks it. */
  async #withRoomFor(rare: Set<string>, near: Near[]): Promise<string[]> {
    const found: string[] = [];
    for (const list of listNames) {
      const groups = near.filter((each) => each.list === list && each.items.some((item) => rare.has(item)));
      const stored = byId(await this.#store.rankedItems(unique(groups.flatMap(({ items }) => items)), [list]));
      for (const { items } of groups) {
        const newcomers = items.filter((item) => rare.has(item));
        for (const item of items) {
          const text = stored.get(item)?.[list];
          const [listed] = text ? decodeList(text, 'together') : [[] as string[]];
          if (listed.length < KEPT && newcomers.some((other) => other !== item && !listed.includes(other)))
            found.push(item);
        }
      }
    }
    return found;
  }

  /** Resolves to the items and tags that may not wait, and notes the rest for `save`. */
  async sort(tasks: Queued<'touched'>[], near: Near[]): Promise<{ items: string[]; tags: string[] }> {
    const changesIn = (list: ListName) => tasks.flatMap(({ work }) => work.changes?.[list] ?? []);
    const changes = listNames.flatMap(changesIn);
    const editedIds = unique(tasks.flatMap(({ work }) => work.edited ?? []));
    const stored = byId(await this.#store.rankedItems(unique([...changes.map(([item]) => item), ...editedIds])));
    this.#earlier ??= (await readWaiting(new Draft(this.#store), 'new')).items;

    for (const [item, edges] of changes) addTo(this.#changes, item, edges);
    for (const item of near.flatMap(({ items }) => items)) addTo(this.#changes, item, NEAR_CHANGE);
    this.#changedEdges += sum(changes.map(([, edges]) => edges));

    const changedIn = (list: ListName) => changesIn(list).flatMap(([item]) => stored.get(item) ?? []);
    const rare = listNames.flatMap((list) => changedIn(list).filter((item) => edgesOf(item)[list] < RARE));
    const waited = (id: string) => (this.#changes.get(id) ?? 0) + (this.#earlier?.get(id)?.changes ?? 0);
    const surging = listNames.flatMap(changedIn).filter((item) => waited(item.id) >= SURGE * edgesOf(item).all);
    // An item's fields are no part of its ranking, but they decide which lists of popular items it is in.
    const edited = editedIds.flatMap((id) => stored.get(id) ?? []);
    const items = [
      ...tasks.flatMap(({ work }) => work.items),
      ...[...rare, ...surging, ...edited.filter(({ stats }) => !stats)].map(({ id }) => id),
      ...(await this.#withRoomFor(new Set(rare.map(({ id }) => id)), near)),
    ];
    for (const item of items) this.#queued.add(item);
    return { items, tags: editedIds.length ? tagsOf(edited, this.#settings) : [] };
  }

  /** Call it once the items that may not wait are queued. */
  async save(): Promise<void> {
    const changes = [...this.#changes]
      .filter(([item]) => !this.#queued.has(item))
      .map(([item, amount]): [string, number] => [item, Number(amount.toFixed(2))]);
    const queued = [...this.#queued].filter((item) => this.#changes.has(item));
    if (changes.length)
      await addWaiting(this.#store, { since: Date.now(), changes, queued }, this.#changedEdges, this.#round);
  }

  /** Of all that waits, what a round leaves, and when the first of those will have waited long enough. */
  async leftByRound(waiting: Map<string, Wait>): Promise<{ left: [string, Wait][]; dueAt: number }> {
    // Up to a round early, or each item that reaches the longest wait would cause a round of its own.
    const recent = [...waiting].filter(([, { since }]) => since + LONGEST_WAIT_MS > Date.now() + ROUND.ms);
    const candidates = recent.slice(-MOST_WAITING);
    const stored = byId(await this.#store.rankedItems(candidates.map(([id]) => id)));
    const left = candidates.filter(([id, { changes }]) => {
      const item = stored.get(id);
      return item !== undefined && changes < enoughChanges(edgesOf(item).all);
    });
    return { left, dueAt: left.reduce((first, [, { since }]) => Math.min(first, since), Infinity) + LONGEST_WAIT_MS };
  }

  /**
   * The tags to refresh now. Where this run's items are too far down to be in a list, it is left to the next round,
   * which mends any that another ranker was changing meanwhile.
   */
  async tagsDue(tasks: Queued<'tags'>[], causes: Map<string, Standing[]>): Promise<Backlog> {
    const due = Backlog.of(tasks.filter(({ id }) => !causes.has(id)));
    const own = tasks.filter(({ id }) => causes.has(id));
    const tags = unique(own.flatMap(({ work }) => work)).filter((tag) => !due.has(tag));
    const lists = await storedTopLists(this.#store, tags.includes(EVERYTHING) ? [...tags, RISING] : tags);
    for (const { id, work } of own) {
      const affects = (list: string) =>
        isAffected(lists.get(list), list === RISING ? 'trend' : 'popularity', causes.get(id) ?? [], this.#settings);
      due.add(
        work.filter((tag) => affects(tag) || (tag === EVERYTHING && affects(RISING))),
        queuedAt(id),
      );
    }
    const left = tags.filter((tag) => !due.has(tag));
    if (left.length) await addWaiting(this.#store, { since: Date.now(), changes: [], tags: left }, 0, this.#round);
    return due;
  }
}
