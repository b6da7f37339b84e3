import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import pRetry from 'p-retry';
import type { Changes, GraphStore, ListName, RankedItem, Ranking } from '../graph/store.js';
import { impliedTags } from '../ledger/terms.js';
import { byId, groupBy, unique } from '../model/collections.js';
import { StaleReadError } from '../model/errors.js';
import { type Edge, INTEREST } from '../model/graph.js';
import type { Settings } from '../model/settings.js';
import { newTask, queuedAt } from '../model/work.js';
import { foodsOf } from '../recommend/context.js';
import { OVERVIEW_NOTE } from '../recommend/overview.js';
import { summaryOf } from '../recommend/stored.js';
import { computeTopLists, EVERYTHING, RISING, topNote } from '../recommend/top-lists.js';
import { LIST_RELATIONS, listNames } from '../scoring/history.js';
import { encodeLists } from '../scoring/lists.js';
import { NeighbourScorer, sampleOf } from '../scoring/neighbours.js';
import { encodeStats, sortKeys, statsOf } from '../scoring/popularity.js';
import { itemsAffected } from '../scoring/window.js';
import type { HistoryCache } from './history-cache.js';
import { computeOverview } from './overview.js';
import { type ItemsTask, itemsOf, type Queued } from './queue.js';

/** Of each relation, only so many of an item's newest edges count, which bounds the time and memory of one step. */
const MOST_EDGES = 50_000;
/** In people. */
const SMALL_ITEM = 1000;

export interface Near {
  list: ListName;
  items: string[];
}

/** Where an item now stands in lists of popular items. */
export type Standing = Pick<Ranking, 'item' | 'popularity' | 'trend'>;

/** The lists of popular items that any of these items can be in. */
export function tagsOf(items: RankedItem[], settings: Settings): string[] {
  const foods = foodsOf(settings);
  return unique([EVERYTHING, ...items.flatMap((item) => [...(item.tags ?? []), ...impliedTags(item, foods)])]);
}

/** The steps of one ranker run, and what it has read so far. */
export class Run {
  readonly #store: GraphStore;
  readonly #settings: Settings;
  readonly #histories: HistoryCache;
  readonly #scorer: NeighbourScorer;
  readonly #historyEdgesBefore: number;
  #itemEdgesRead = 0;
  itemsRanked = 0;
  /** For each task of tags that this run queued, the items that caused it. */
  readonly causes = new Map<string, Standing[]>();

  constructor(store: GraphStore, settings: Settings, histories: HistoryCache) {
    this.#store = store;
    this.#settings = settings;
    this.#histories = histories;
    this.#scorer = new NeighbourScorer(histories.numbers, settings);
    this.#historyEdgesBefore = histories.edgesRead;
  }

  get edgesRead(): number {
    return this.#histories.edgesRead - this.#historyEdgesBefore + this.#itemEdgesRead;
  }

  /** For each touched history, the items in it whose lists may have changed. */
  async nearChanges(tasks: Queued<'touched'>[]): Promise<Near[]> {
    const { ids } = this.#histories.numbers;
    const near: Near[] = [];
    for (const list of listNames) {
      const changes = groupBy(
        tasks.flatMap(({ work }) => work[list]),
        ([person]) => person,
      );
      for (const [person, history] of await this.#histories.get(list, [...changes.keys()])) {
        const since = Math.min(...(changes.get(person) ?? []).map(([, time]) => time));
        near.push({ list, items: itemsAffected(history, since).map((number) => ids[number] as string) });
      }
    }
    return near;
  }

  async #neighbours(edges: Edge[], list: ListName): Promise<string> {
    const sample = sampleOf(edges.filter(({ relation }) => LIST_RELATIONS[list].includes(relation)));
    const histories = await this.#histories.get(
      list,
      sample.buyers.map(({ from }) => from),
    );
    return encodeLists(this.#scorer.neighboursOf(sample, histories));
  }

  async #edgesInto(item: string): Promise<Edge[]> {
    const edges = await this.#store.edgesInto([item], INTEREST, MOST_EDGES);
    if (edges.length < MOST_EDGES) return edges;
    // Each relation apart, so that views do not crowd out purchases.
    const newest = INTEREST.map((relation) => this.#store.latestEdgesInto(item, [relation], MOST_EDGES));
    return (await Promise.all(newest)).flat();
  }

  /** Most items have few edges, so those that had are read in one go. The rest are left to `#edgesInto`. */
  async #edgesOfSmallItems(items: RankedItem[]): Promise<Map<string, Edge[]>> {
    const ids = items.filter((item) => (summaryOf(item)?.people ?? 0) < SMALL_ITEM).map(({ id }) => id);
    const edges = ids.length > 1 ? await this.#store.edgesInto(ids, INTEREST, MOST_EDGES) : undefined;
    if (!edges || edges.length === MOST_EDGES) return new Map();
    const byItem = groupBy(edges, ({ to }) => to);
    return new Map(ids.map((id) => [id, byItem.get(id) ?? []]));
  }

  /** Ranks at least one item. Resolves to false if time ran out and the rest were queued again. */
  async rankItems(task: ItemsTask, isLate: () => boolean): Promise<boolean> {
    const items = await this.#store.rankedItems(itemsOf(task));
    const readAhead = await this.#edgesOfSmallItems(items);
    const rankings: Ranking[] = [];
    for (const { id } of items) {
      if (rankings.length && isLate()) break;
      const edges = readAhead.get(id) ?? (await this.#edgesInto(id));
      this.#itemEdgesRead += edges.length;
      const stats = statsOf(edges, this.#settings);
      const lists = {
        bought: await this.#neighbours(edges, 'bought'),
        viewed: await this.#neighbours(edges, 'viewed'),
      };
      rankings.push({ item: id, ...sortKeys(stats, this.#settings), stats: encodeStats(stats), lists });
      if (edges.length) await yieldToEventLoop();
    }
    const rest = items.splice(rankings.length).map(({ id }) => id);
    const since = queuedAt(task.id);
    const tags = newTask('tags', tagsOf(items, this.#settings), since);
    const addTasks = [tags, ...(rest.length ? [newTask('items', rest, since)] : [])];
    await commitTask(this.#store, task, { rankings, addTasks });
    this.causes.set(
      tags.id,
      rankings.map(({ item, popularity, trend }) => ({ item, popularity, trend })),
    );
    this.itemsRanked += rankings.length;
    await yieldToEventLoop();
    return !rest.length;
  }

  async rankTags(task: Queued<'tags'>): Promise<void> {
    const [store, settings] = [this.#store, this.#settings];
    const isWholeShop = task.work.includes(EVERYTHING);
    const tags = isWholeShop ? [...task.work, RISING] : task.work;
    // Read before the lists are, so that the commit fails if a fresher list was stored meanwhile.
    const ids = [...tags.map(topNote), ...(isWholeShop ? [OVERVIEW_NOTE] : [])];
    const stored = byId((await store.lookup({ records: { note: ids } })).records.note);
    const lists = await computeTopLists(store, tags, settings);
    const values = new Map<string, unknown>(
      [...lists].map(([tag, list]) => [topNote(tag), list.size ? list : undefined]),
    );
    if (isWholeShop)
      values.set(OVERVIEW_NOTE, await computeOverview(store, lists.get(EVERYTHING)?.entries ?? [], settings));
    const note = [...values]
      .map(([id, value]) => ({ before: stored.get(id), after: value ? { id, version: task.id, value } : undefined }))
      .filter(({ before, after }) => before ?? after);
    await commitTask(this.#store, task, { records: { note } });
    await yieldToEventLoop();
  }
}

/** A conflict may be a passing one with a writer, so it is worth a few tries before giving the task up. */
function commitTask(store: GraphStore, task: { id: string }, changes: Changes): Promise<void> {
  return pRetry(() => store.commit({ ...changes, finishTasks: [task.id] }), {
    retries: 4,
    minTimeout: 10,
    randomize: true,
    shouldRetry: (error) => error instanceof StaleReadError,
  });
}
