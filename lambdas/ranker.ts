import type { Context, ScheduledEvent } from 'aws-lambda';
import { deployedSettings, required } from '../src/aws/environment.js';
import { neptune } from '../src/aws/neptune.js';
import { sendMessages } from '../src/aws/queue.js';
import { logger, logJobError, publishMetrics } from '../src/aws/telemetry.js';
import { countFailedJobs } from '../src/ranker/failing-jobs.js';
import { type RankerReport, runRanker } from '../src/ranker/ranker.js';
import { adoptSettings } from '../src/ranker/settings.js';

// The schedule starts a run every minute, and one should end before the next begins.
const LONGEST_BUDGET_MS = 45_000;

export async function handler(_: ScheduledEvent, context: Context): Promise<RankerReport> {
  logger.addContext(context);
  await adoptSettings(neptune(), deployedSettings());
  // A step that has begun runs to its end, so the budget leaves at least half of the time for the last ones.
  const remainingMs = Math.max(0, context.getRemainingTimeInMillis());
  const report = await runRanker(neptune(), {
    budgetMs: Math.min(remainingMs / 2, LONGEST_BUDGET_MS),
    mayWait: true,
    workers: {
      itemsPerMessage: Number(required('ITEMS_PER_MESSAGE')),
      send: (tasks) => sendMessages(required('RANKING_QUEUE_URL'), [JSON.stringify({ tasks })]),
    },
    onJobError: logJobError,
    signal: AbortSignal.timeout(Math.floor(remainingMs * 0.75)),
  });
  logger.info('Ranked', { ...report });
  publishMetrics({
    ItemsRanked: report.itemsRanked,
    RankerPending: report.pending,
    RankerLagSeconds: report.lagMs / 1000,
    JobsSetAside: await countFailedJobs(neptune()),
  });
  return report;
}
