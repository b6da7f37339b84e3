import { armOf } from '../../../src/reports/experiments/arms.js';
import { compare, isSplitOff, winnerOf } from '../../../src/reports/experiments/statistics.js';
import { firstFindings, shareFound, simulate, visitorsForFourInFive } from '../../support/simulated-experiment.mjs';

const winner = ({ treatment, control }) => winnerOf(compare(treatment, control));
const DAILY = { days: 90, perDay: 300, conversion: 0.03 };

describe('with no real difference, and a look every day', () => {
  it.each([
    [0.5, 'usual'],
    [0.1, 'wild'],
    [0.1, 'wholesale'],
  ])('names a winner in at most 5%% of experiments that hold out %f, with %s orders', (share, orders) => {
    expect(shareFound(firstFindings(300, { ...DAILY, share, orders }, winner))).toBeLessThanOrEqual(0.05);
  });

  it('a test that is made for one look names far more', () => {
    function isSignificant({ treatment, control, visitors }) {
      const rate = (treatment.buyers + control.buyers) / visitors;
      const error = Math.sqrt(rate * (1 - rate) * (1 / treatment.visitors + 1 / control.visitors));
      return Math.abs(treatment.buyers / treatment.visitors - control.buyers / control.visitors) > 1.96 * error;
    }
    expect(shareFound(firstFindings(100, { ...DAILY, share: 0.5 }, isSignificant))).toBeGreaterThan(0.2);
  });

  it('hardly ever warns of the split', () => {
    const look = ({ control, visitors }) => isSplitOff(0.1, control.visitors, visitors);
    expect(shareFound(firstFindings(200, { ...DAILY, share: 0.1 }, look))).toBeLessThanOrEqual(0.01);
  });
});

it('finds a lift of 20% on a conversion of 3% four times in five within 60,000 visitors', () => {
  const findings = firstFindings(200, { days: 80, perDay: 1000, share: 0.5, conversion: 0.03, lift: 0.2 }, winner);
  expect(visitorsForFourInFive(findings)).toBeLessThanOrEqual(60_000);
  expect(findings.filter(({ found }) => found === 'control')).toEqual([]);
});

it('is not won by one huge order in a small arm', () => {
  const { treatment, control } = [...simulate(1, { ...DAILY, share: 0.05 })].at(-1);
  const lucky = {
    ...control,
    buyers: control.buyers + 1,
    revenue: control.revenue + 1e6,
    squares: control.squares + 1e12,
  };
  const comparison = compare(treatment, lucky);
  expect(comparison.control.revenuePerVisitor.value).toBeGreaterThan(
    100 * comparison.treatment.revenuePerVisitor.value,
  );
  expect([comparison.difference, winnerOf(comparison)]).toEqual([expect.anything(), undefined]);
});

it('holds out the share that was asked for, afresh for each experiment and alike in every release', () => {
  const visitors = Array.from({ length: 10_000 }, (_, index) => String(index));
  const heldOut = (id, among) => among.filter((visitor) => armOf({ id, share: 0.2 }, visitor) === 'control');
  const first = heldOut('one', visitors);
  expect(first.length / visitors.length).toBeCloseTo(0.2, 1.7);
  expect(heldOut('two', first).length / first.length).toBeCloseTo(0.2, 1.3);
  expect(first.slice(0, 5)).toEqual(['3', '8', '14', '17', '18']);
});
