// A shop whose truth is known, for the test of the statistics and for scripts/experiment-figures.mjs.
import { seeded } from './random.mjs';

// Under Jest, each mention of a global is slow.
const { ceil, cos, exp, floor, log, PI, round, sqrt } = Math;

const bell = (random) => sqrt(-2 * log(random())) * cos(2 * PI * random());

/** What an order is worth. In `wild`, the largest 1% of orders bring over a third of the revenue. */
export const orderValues = {
  usual: (random) => 40 * exp(0.8 * bell(random)),
  wild: (random) => 40 * exp(2 * bell(random)),
  wholesale: (random) => (random() < 0.01 ? 5000 : 40),
};

const REPEAT_CHANCE = 0.2;

/** How many of `count` succeed, by skipping from one success to the next. */
function binomial(random, count, chance) {
  const logOfMiss = log(1 - chance);
  const skip = () => floor(log(random()) / logOfMiss) + 1;
  let successes = 0;
  for (let position = skip(); position <= count; position += skip()) successes++;
  return successes;
}

/**
 * Yields the totals of both arms after each day. A buyer first orders about a day after their first visit, and one
 * order in five is followed by another about ten days later.
 */
export function* simulate(seed, { days, perDay, share, conversion, lift = 0, orders = 'usual' }) {
  const random = seeded(seed).next;
  const [treatment, control] = [0, 1].map(() => ({ visitors: 0, buyers: 0, revenue: 0, squares: 0 }));
  const due = Array.from({ length: days }, () => []);
  const plan = (buyer, day, meanDays) => due[day + round(-meanDays * log(random()))]?.push(buyer);

  function arrive(arm, visitors, chance, day) {
    arm.visitors += visitors;
    for (let buyers = binomial(random, visitors, chance); buyers > 0; buyers--) plan({ arm, spent: 0 }, day, 1);
  }
  function order(buyer, day) {
    const { arm, spent } = buyer;
    buyer.spent += orderValues[orders](random);
    if (!spent) arm.buyers++;
    arm.revenue += buyer.spent - spent;
    arm.squares += buyer.spent ** 2 - spent ** 2;
    if (random() < REPEAT_CHANCE) plan(buyer, day, 10);
  }

  for (let day = 0; day < days; day++) {
    const heldOut = binomial(random, perDay, share);
    arrive(treatment, perDay - heldOut, conversion * (1 + lift), day);
    arrive(control, heldOut, conversion, day);
    for (const buyer of due[day]) order(buyer, day);
    yield { treatment, control, visitors: (day + 1) * perDay };
  }
}

/** For each of `runs` experiments, the first thing that `look` sees on any day, and after how many visitors. */
export function firstFindings(runs, shop, look) {
  return Array.from({ length: runs }, (_, seed) => {
    for (const totals of simulate(seed, shop)) {
      const found = look(totals);
      if (found) return { found, visitors: totals.visitors };
    }
    return { visitors: Infinity };
  });
}

export const shareFound = (findings) => findings.filter(({ found }) => found).length / findings.length;

/** By how many visitors four experiments in five have named the treatment. */
export function visitorsForFourInFive(findings) {
  const needed = findings.map(({ found, visitors }) => (found === 'treatment' ? visitors : Infinity));
  return needed.sort((a, b) => a - b)[ceil(0.8 * needed.length) - 1];
}
