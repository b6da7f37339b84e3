import type { GraphStore, RankedItem } from '../graph/store.js';
import { compareText, sum } from '../model/collections.js';
import type { ListName } from '../model/graph.js';
import type { Settings } from '../model/settings.js';
import { OVERVIEW_NOTE, type StoredOverview } from '../recommend/overview.js';
import type { TopEntry } from '../recommend/top-lists.js';
import { backgroundOf } from '../scoring/background.js';
import { decodeList, type Neighbours } from '../scoring/lists.js';
import { peopleWhoChose, UNPOPULAR, weightAt } from '../scoring/popularity.js';
import { totalsOf } from '../scoring/trend.js';

/** Past this, the size of the catalog hardly changes what a word weighs. */
const LARGEST_CATALOG = 10_000;
const BEST_SELLERS = 40;
/** How many popular items' lists are read to tell what goes with everything. */
const SAMPLED_LISTS = 25;

interface RankersOverview extends StoredOverview {
  /** The edges into the most popular items, which stand for the size of the shop. */
  shopSize?: number;
}

export async function readShopSize(store: GraphStore): Promise<number> {
  const [note] = await store.notes([OVERVIEW_NOTE]);
  return (note?.value as RankersOverview | undefined)?.shopSize ?? 0;
}

function background(items: RankedItem[], list: ListName, top: TopEntry[]) {
  const lists = items.flatMap(({ id, [list]: text }): [string, Neighbours][] =>
    text ? [[id, decodeList(text, 'together')]] : [],
  );
  return [...backgroundOf(lists, new Map(top.map(([id, stats]) => [id, peopleWhoChose(stats)])))].sort(([a], [b]) =>
    compareText(a, b),
  );
}

/** `top` is the whole catalog's list of popular items. */
export async function computeOverview(
  store: GraphStore,
  top: TopEntry[],
  settings: Settings,
): Promise<RankersOverview> {
  const known = top.filter(([, { current }]) => current !== UNPOPULAR);
  const trusted = known.filter(([, { pagesOnly }]) => !pagesOnly);
  const counted = trusted.length ? trusted : known;
  const latest = Math.max(0, ...counted.map(([, { lastAt }]) => lastAt));
  const sold = counted.filter(([, stats]) => peopleWhoChose(stats));
  const best = (sold.length ? sold : counted).slice(0, BEST_SELLERS);

  const step = Math.ceil(counted.length / SAMPLED_LISTS);
  const sampled = counted.filter((_, index) => index % step === 0).map(([id]) => id);
  const items = await store.rankedItems(sampled, ['bought', 'viewed']);
  return {
    catalogSize: await store.countElements('item', LARGEST_CATALOG),
    shopSize: sum(top.map(([, stats]) => peopleWhoChose(stats) + (stats.looks ?? 0))),
    latest,
    pagesOnly: !trusted.length,
    most: best[0] ? weightAt(best[0][1], 'current', latest, settings) : 0,
    sales: totalsOf(
      counted.map(([, stats]) => stats),
      latest,
      settings,
    ),
    bestSellers: best.map(([id]) => id),
    background: { bought: background(items, 'bought', counted), viewed: background(items, 'viewed', counted) },
  };
}
