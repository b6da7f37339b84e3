// One commit is one traversal, hence one transaction: first every assertion, then every write, then every removal.
// A failed assertion lets no traverser through, so nothing is written and the count at the end is 0.
import { groupBy } from '../../model/collections.js';
import {
  type Edge,
  edgeId,
  FORMAT_VERSION,
  type Kind,
  kinds,
  type Receipt,
  type Records,
  relations,
  vertexId,
} from '../../model/graph.js';
import { type Change, type Changes, type Ranking, type Task, tagChanges } from '../store.js';
import { clickVertexPicker, type TallyChange } from './by-time.js';
import { __, onCreate, type Source, single, T, type Traversal } from './dsl.js';
import {
  FORMAT_VERTEX,
  type Properties,
  QUEUES,
  RECEIPT_FIELDS,
  receiptProperties,
  termVertex,
  toProperties,
  vertexIds,
} from './elements.js';

export type Step = (traversal: Traversal) => Traversal;
interface Plan {
  assertions: Step[];
  writes: Step[];
  removals: Step[];
}

/** Below any real popularity. `order().by` would drop an item that lacked the property. */
const UNRANKED = -2;

function set(vertex: Traversal, properties: Iterable<[string, unknown]>): Traversal {
  for (const [name, value] of properties) vertex.property(single, name, value);
  return vertex;
}

// `addV` and `addE` fail on a taken id, which rolls everything back: that is what makes a receipt count once.
const addVertex = (t: Traversal, label: string, id: string, properties: Properties) =>
  set(t.addV(label).property(T.id, id), properties);

const link = (from: Traversal, label: string, to: string, id: string) =>
  from.addE(label).to(__.V(to)).property(T.id, id);

const ensureVertex = (t: Traversal, label: string, id: string) =>
  t.mergeV(new Map([[T.id, id]])).option(onCreate, new Map([[T.label, label]]));

const dropEdge =
  (id: string): Step =>
  (t) =>
    t.sideEffect(__.identity().E(id).drop());

function planRecord(plan: Plan, kind: Kind, { before, after }: Change<Records[Kind]>): void {
  const id = vertexId(kind, (before ?? after)?.id as string);
  if (before) plan.assertions.push((t) => t.V(id).has('version', before.version));
  if (after === before) return;
  if (!after) {
    plan.removals.push((t) => t.sideEffect(__.V(id).drop()));
    return;
  }
  const properties = toProperties(after);
  if (!before) {
    if (kind === 'item') properties.set('popularity', UNRANKED);
    plan.writes.push((t) => addVertex(t, kind, id, properties));
    return;
  }
  const old = toProperties(before);
  plan.writes.push((t) =>
    set(
      t.V(id),
      [...properties].filter(([name, value]) => value !== old.get(name)),
    ),
  );
  const cleared = [...old.keys()].filter((name) => !properties.has(name));
  if (cleared.length)
    plan.removals.push((t) =>
      t.sideEffect(
        __.V(id)
          .properties(...cleared)
          .drop(),
      ),
    );
}

function planTags(plan: Plan, change: Change<Records['item']>): void {
  const from = change.after?.id as string;
  const { added, removed } = tagChanges(change);
  const id = (to: string) => edgeId({ relation: 'has', from, to });
  for (const tag of added)
    plan.writes.push((t) => link(t.V(vertexId('item', from)), 'has', vertexId('tag', tag), id(tag)));
  for (const tag of removed) plan.removals.push(dropEdge(id(tag)));
}

function planTerms(plan: Plan, change: Change<Records['item']>): void {
  const item = vertexId('item', change.after?.id as string);
  const { added, removed } = tagChanges(change, 'terms');
  const [gained, lost] = [added.map(termVertex), removed.map(termVertex)];
  for (const term of gained) plan.writes.push((t) => ensureVertex(t, 'term', term));
  // The item's version guards these edges, so they need no ids of their own.
  if (gained.length)
    plan.writes.push((t) =>
      t.V(item).sideEffect(
        __.V(...gained)
          .addE('matches')
          .from_(__.V(item)),
      ),
    );
  if (lost.length)
    plan.removals.push((t) =>
      t.sideEffect(
        __.V(item)
          .outE('matches')
          .where(__.inV().hasId(...lost))
          .drop(),
      ),
    );
}

function planEdge(plan: Plan, { before, after }: Change<Edge>): void {
  const edge = (before ?? after) as Edge;
  const id = edgeId(edge);
  const { from, label, to } = relations[edge.relation];
  if (before) plan.assertions.push((t) => t.E(id).has('count', before.count).has('lastAt', before.lastAt));
  if (!after) {
    plan.removals.push(dropEdge(id));
    return;
  }
  const reach: Step = (t) =>
    before ? t.E(id) : link(t.V(vertexId(from, edge.from)), label, vertexId(to, edge.to), id);
  plan.writes.push((t) => reach(t).property('count', after.count).property('lastAt', after.lastAt));
}

const addReceipt =
  (receipt: Receipt): Step =>
  (t) => {
    const event = addVertex(t, 'event', vertexId('event', receipt.key), receiptProperties(receipt));
    return link(event, 'by', vertexId('person', receipt.person), `by:${receipt.key}`);
  };

function planTally(plan: Plan, { id, before, after }: TallyChange): void {
  const properties: Properties = new Map([['value', after]]);
  if (before !== undefined) plan.assertions.push((t) => t.V(id).has('value', before));
  plan.writes.push((t) => (before === undefined ? addVertex(t, 'tally', id, properties) : set(t.V(id), properties)));
}

function planClicks(plan: Plan, receipts: Receipt[]): void {
  const vertexFor = clickVertexPicker();
  const clicks = receipts.filter(({ recommendation }) => recommendation !== undefined);
  for (const [month, own] of groupBy(clicks, ({ at }) => vertexFor(at))) {
    plan.writes.push((t) => ensureVertex(t, 'clicks', month));
    for (const { key } of own)
      plan.writes.push((t) => link(t.V(vertexId('event', key)), 'clickedIn', month, `clickedIn:${key}`));
  }
}

// Each of these is one step for all its elements: chained a step each, an erasure would take many times as long.
function planDrops(plan: Plan, { dropEdges = [], blankReceipts = [], freeKeys = [] }: Changes): void {
  const remove = (elements: () => Traversal) => plan.removals.push((t) => t.sideEffect(elements().drop()));
  const events = (keys: string[]) => __.V(...vertexIds('event', keys));
  if (dropEdges.length) remove(() => __.identity().E(...dropEdges.map(edgeId)));
  if (freeKeys.length) remove(() => events(freeKeys));
  if (!blankReceipts.length) return;
  const ownKey = () => __.id().substring(vertexId('event', '').length);
  plan.removals.push((t) => t.sideEffect(events(blankReceipts).property(single, 'spent', ownKey())));
  remove(() => events(blankReceipts).outE('by', 'clickedIn'));
  remove(() => events(blankReceipts).properties(...RECEIPT_FIELDS));
}

function planReplacement(plan: Plan, receipt: Receipt): void {
  const id = vertexId('event', receipt.key);
  const changing = [...receiptProperties(receipt)].filter(([name]) => name === 'receipt' || name === 'origin');
  plan.assertions.push((t) => t.V(id).hasNot('spent'));
  plan.writes.push((t) => set(t.V(id), changing));
}

/** Items that nobody has chosen all rank alike, so equal rankings share their steps. */
function planRankings(plan: Plan, rankings: Ranking[]): void {
  for (const alike of groupBy(rankings, ({ item, ...values }) => JSON.stringify(values)).values()) {
    const { item, stats, lists, ...sortKeys } = alike[0] as Ranking;
    const properties = Object.entries({ ...sortKeys, standing: stats, ...lists });
    const [first, all] = [vertexId('item', item), alike.map((each) => vertexId('item', each.item))];
    if (all.length === 1) {
      plan.assertions.push((t) => t.V(first));
      plan.writes.push((t) => set(t.V(first), properties));
    } else {
      plan.assertions.push((t) =>
        t.V(first).where(
          __.V(...all)
            .count()
            .is(all.length),
        ),
      );
      plan.writes.push((t) => t.sideEffect(set(__.V(...all), properties)));
    }
  }
}

const addTask =
  ({ id, work }: Task, queue: string): Step =>
  (t) =>
    link(ensureVertex(t, 'queue', queue), 'task', queue, `task:${id}`).property('work', JSON.stringify(work));

export function planCommit(changes: Changes, tallies: TallyChange[] = []): Step[] {
  const plan: Plan = { assertions: [], writes: [], removals: [] };
  for (const kind of kinds) for (const change of changes.records?.[kind] ?? []) planRecord(plan, kind, change);
  for (const change of changes.records?.item ?? []) {
    // A dropped vertex takes its edges with it.
    if (!change.after) continue;
    planTags(plan, change);
    planTerms(plan, change);
  }
  for (const change of changes.edges ?? []) planEdge(plan, change);
  for (const receipt of changes.addReceipts ?? []) plan.writes.push(addReceipt(receipt));
  planClicks(plan, changes.addReceipts ?? []);
  for (const change of tallies) planTally(plan, change);
  for (const receipt of changes.replaceReceipts ?? []) planReplacement(plan, receipt);
  planDrops(plan, changes);
  for (const key of changes.addBlankKeys ?? []) {
    plan.writes.push((t) => addVertex(t, 'event', vertexId('event', key), new Map([['spent', key]])));
  }
  planRankings(plan, changes.rankings ?? []);
  const queue = QUEUES[Math.floor(Math.random() * QUEUES.length)] as string;
  for (const task of changes.addTasks ?? []) plan.writes.push(addTask(task, queue));
  for (const id of changes.finishTasks ?? []) {
    plan.assertions.push((t) => t.E(`task:${id}`));
    plan.removals.push(dropEdge(`task:${id}`));
  }
  // A removal cannot start a traversal.
  if (plan.removals.length && !plan.assertions.length && !plan.writes.length)
    plan.assertions.push((t) => t.V(FORMAT_VERTEX));
  return [...plan.assertions, ...plan.writes, ...plan.removals];
}

// A source has the same `V`, `E`, `addV` and `mergeV` as a traversal, and every plan starts with one of them.
export const commit = (g: Source, steps: Step[]) =>
  steps.reduce((t, step) => step(t), g as unknown as Traversal).count();

export const recordFormatVersion = (g: Source) =>
  ensureVertex(g as unknown as Traversal, 'format', FORMAT_VERTEX)
    .property(single, 'format', FORMAT_VERSION)
    .id();
