import { Stack } from 'aws-cdk-lib';
import type { RestApi } from 'aws-cdk-lib/aws-apigateway';
import * as cloudwatch from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { MetricName } from '../src/aws/telemetry.js';
import { METRIC_NAMESPACE } from './function.js';

interface MonitoringProps {
  readonly serviceName: string;
  readonly clusterIdentifier: string;
  readonly api: RestApi;
  readonly events: IQueue;
  readonly deadLetters: IQueue;
  readonly rankingDeadLetters: IQueue;
  readonly functions: Record<string, IFunction>;
  readonly alarmEmail?: string;
}

function metricsOf(props: MonitoringProps) {
  const { serviceName, clusterIdentifier, api, events, deadLetters, rankingDeadLetters, functions } = props;
  const from = (namespace: string, dimensionsMap: Record<string, string>) => (metricName: string, statistic: string) =>
    new cloudwatch.Metric({ namespace, dimensionsMap, metricName, statistic });
  const own: (name: MetricName, statistic: string) => cloudwatch.Metric = from(METRIC_NAMESPACE, {
    service: serviceName,
  });
  const neptune = from('AWS/Neptune', { DBClusterIdentifier: clusterIdentifier });
  const errors = Object.entries(functions).map(([label, fn]) => fn.metricErrors({ label }));
  return {
    requests: api.metricCount({ statistic: 'Sum' }),
    clientErrors: api.metricClientError(),
    serverErrors: api.metricServerError(),
    latencies: ['p50', 'p99'].map((statistic) => api.metricLatency({ statistic, label: statistic })),
    errors,
    allErrors: new cloudwatch.MathExpression({
      expression: `SUM([${errors.map((_, index) => `e${index}`).join(',')}])`,
      usingMetrics: Object.fromEntries(errors.map((metric, index) => [`e${index}`, metric])),
    }),
    writes: (['EventsWritten', 'EventsDuplicate', 'EventsRefused', 'MessagesFailed'] as const).map((name) =>
      own(name, 'Sum'),
    ),
    failedMessages: own('MessagesFailed', 'Sum'),
    jobsSetAside: own('JobsSetAside', 'Maximum'),
    queueAge: events.metricApproximateAgeOfOldestMessage(),
    deadLetters: deadLetters.metricApproximateNumberOfMessagesVisible({ label: 'Dead letters' }),
    rankingDeadLetters: rankingDeadLetters.metricApproximateNumberOfMessagesVisible(),
    rankerLag: own('RankerLagSeconds', 'Maximum'),
    rankerWork: [own('ItemsRanked', 'Sum'), own('RankerPending', 'Maximum')],
    capacity: neptune('NCUUtilization', 'Maximum'),
    cpu: neptune('CPUUtilization', 'Maximum'),
    waitingQueries: neptune('MainRequestQueuePendingRequests', 'Maximum'),
  };
}

/** Alarms, the topic that they notify, and a dashboard. */
export class Monitoring extends Construct {
  readonly topic: Topic;

  constructor(scope: Construct, id: string, props: MonitoringProps) {
    super(scope, id);
    this.topic = new Topic(this, 'Topic', { enforceSSL: true });
    // The policy that enforces TLS replaces the default one, which let alarms publish.
    this.topic.grantPublish(
      new ServicePrincipal('cloudwatch.amazonaws.com', {
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );
    if (props.alarmEmail) this.topic.addSubscription(new EmailSubscription(props.alarmEmail));

    const m = metricsOf(props);
    const alarms = [
      this.#alarm('ApiErrors', m.serverErrors, 5, 1, 'The API answers 5xx. The function logs have the cause.'),
      this.#alarm('FunctionErrors', m.allErrors, 1, 2, 'A function keeps crashing or timing out.'),
      this.#alarm(
        'WritesFailing',
        m.failedMessages,
        1,
        1,
        "Queued events could not be written. The writer's log says why.",
      ),
      this.#alarm('JobsSetAside', m.jobsSetAside, 1, 1, 'An erasure, merge or deletion keeps failing. See /v1/stats.'),
      this.#alarm('QueueAge', m.queueAge, 600, 1, 'Events have waited ten minutes: Neptune is down or behind.'),
      this.#alarm('DeadLetters', m.deadLetters, 1, 1, 'Accepted events were not written. Mend the cause and redrive.'),
      this.#alarm(
        'RankerLag',
        m.rankerLag,
        600,
        3,
        'Rankings are ten minutes behind, or the ranker does not run.',
        true,
      ),
      this.#alarm(
        'RankingDeadLetters',
        m.rankingDeadLetters,
        1,
        1,
        "Workers keep failing. The rank-worker's log says why.",
      ),
      this.#alarm('NeptuneCapacity', m.capacity, 90, 3, 'Neptune is near maxCapacity.'),
      this.#alarm('NeptuneCpu', m.cpu, 85, 3, 'A Neptune instance is short of CPU.'),
    ];
    const chart = (title: string, left: cloudwatch.IMetric[], right?: cloudwatch.IMetric[]) =>
      new cloudwatch.GraphWidget({ title, left, right, width: 8 });
    new cloudwatch.Dashboard(this, 'Dashboard', {
      widgets: [
        [new cloudwatch.AlarmStatusWidget({ alarms, width: 24 })],
        [
          chart('Requests', [m.requests], [m.clientErrors, m.serverErrors]),
          chart('Latency', m.latencies),
          chart('Function errors', m.errors),
        ],
        [
          chart('Writer', m.writes),
          chart('Queue', [m.queueAge], [m.deadLetters]),
          chart('Ranker', [m.rankerLag], m.rankerWork),
        ],
        [chart('Neptune', [m.capacity, m.cpu], [m.waitingQueries])],
      ],
    });
  }

  /** Fires once the metric has been at or over `threshold` for `periods` of five minutes. */
  #alarm(
    id: string,
    metric: cloudwatch.IMetric,
    threshold: number,
    periods: number,
    alarmDescription: string,
    silenceIsBad = false,
  ): cloudwatch.Alarm {
    const { BREACHING, NOT_BREACHING } = cloudwatch.TreatMissingData;
    const alarm = new cloudwatch.Alarm(this, id, {
      metric,
      threshold,
      evaluationPeriods: periods,
      alarmDescription,
      treatMissingData: silenceIsBad ? BREACHING : NOT_BREACHING,
    });
    alarm.addAlarmAction(new SnsAction(this.topic));
    return alarm;
  }
}
