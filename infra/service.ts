import { Duration, Names, Token } from 'aws-cdk-lib';
import type { RestApi } from 'aws-cdk-lib/aws-apigateway';
import { Rule, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { Role } from 'aws-cdk-lib/aws-iam';
import type { IFunction, ILayerVersion } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { type ISecret, Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { readSettings } from '../src/app/config-file.js';
import type { Environment } from '../src/aws/environment.js';
import { relayFunctionOf, relayQueueVariable, secretIdVariable } from '../src/aws/platforms.js';
import { routeGroups } from '../src/aws/route-groups.js';
import type { Relay } from '../src/channels/platform.js';
import { ITEMS_PER_MESSAGE } from '../src/model/work.js';
import { acknowledge, checkRange } from './checks.js';
import { BundledFunction, type BundledFunctionProps } from './function.js';
import { Gateway, type GatewayOptions } from './gateway.js';
import type { AlsoboughtGraph, GraphAccess } from './graph.js';
import { Monitoring } from './monitoring.js';
import { type EnabledPlatform, enabledPlatforms, type PlatformSecrets, pascalCase } from './platforms.js';
import {
  BATCH_WINDOW_SECONDS,
  eventQueues,
  RANK_WORKER_SECONDS,
  RELAY_SECONDS,
  rankingQueues,
  relayQueue,
  shownQueue,
  WRITER_SECONDS,
} from './queues.js';
import { deliverSettings } from './settings.js';

export interface ServiceOptions extends GatewayOptions, PlatformSecrets {
  /** The path of the settings file that `alsobought serve --config` takes. @default the default settings */
  readonly config?: string;
  /** How many writers may run at once, from 2. @default 2 for dev, 4 for prod */
  readonly writerConcurrency?: number;
  /** How many workers may rank at once, from 2. @default 2 for dev, 4 for prod */
  readonly rankerConcurrency?: number;
  /** How many items a worker is sent at once, from 25. Fewer spread a backlog wider, and read more. @default 2000 */
  readonly rankerBatchSize?: number;
  /** Is told of alarms, once its owner confirms. @default nobody; subscribe to `alarmTopic` */
  readonly alarmEmail?: string;
  /** Lets MCP tools write. @default false */
  readonly mcpWrites?: boolean;
  /** Turns on the MCP tool `run_gremlin_query`, always under a read-only role. @default false */
  readonly mcpQueries?: boolean;
}

export interface AlsoboughtServiceProps extends ServiceOptions {
  readonly graph: AlsoboughtGraph;
}

const API_SECONDS = 29;
const RANKING = { access: 'write', memorySize: 2048 } as const;

function checkOrigin(origin: string): void {
  if (origin !== '*' && !Token.isUnresolved(origin) && !/^https?:\/\/[^/\s]+$/.test(origin))
    throw new Error(`corsOrigins takes * or origins such as https://shop.example, with no path, not "${origin}".`);
}

/** The stateless half: API, functions, queues, schedule, keys, alarms and dashboard. */
export class AlsoboughtService extends Construct {
  /** Without a trailing slash; routes start with /v1. */
  readonly url: string;
  readonly api: RestApi;
  readonly secretKey: ISecret;
  readonly publishableKey: ISecret;
  readonly eventQueue: IQueue;
  readonly deadLetterQueue: IQueue;
  readonly alarmTopic: ITopic;
  /** By the name of their file in lambdas/; a relay's is PLATFORM-relay. */
  readonly functions: Record<string, IFunction> = {};
  readonly #props: AlsoboughtServiceProps;
  readonly #name = Names.uniqueResourceName(this, { maxLength: 100, allowedSpecialCharacters: '-' });
  readonly #environment: Environment;
  readonly #layers?: ILayerVersion[];
  readonly #shown: IQueue;

  constructor(scope: Construct, id: string, props: AlsoboughtServiceProps) {
    super(scope, id);
    const { graph, corsOrigins = ['*'] } = props;
    corsOrigins.forEach(checkOrigin);
    this.#props = props;
    const { environment, layers } = deliverSettings(this, readSettings(props.config));
    this.#environment = { ...environment, CORS_ORIGINS: JSON.stringify(corsOrigins) };
    this.#layers = layers;
    this.secretKey = this.#key('SecretKey', 'The alsobought key that may do everything');
    this.publishableKey = this.#key('PublishableKey', 'The alsobought key that is safe in a page');
    ({ events: this.eventQueue, deadLetters: this.deadLetterQueue } = eventQueues(this, graph.preset));
    this.#shown = shownQueue(this);

    const functions = {
      recommend: this.#keyed('recommend', 'read').calls('SHOWN_QUEUE_URL', this.#shown, 'SendMessage').function,
      events: this.#keyed('events', 'write').calls('EVENT_QUEUE_URL', this.eventQueue, 'SendMessage').function,
      admin: this.#keyed('admin', 'write').function,
      ...(routeGroups.mcp && { mcp: this.#mcp() }),
      webhooks: this.#webhooks(),
      pages: this.#keyed('pages', 'read').function,
    };
    this.#writer();
    const { ranking, deadLetters: rankingDeadLetters } = rankingQueues(this);
    this.#ranker(ranking);
    this.#rankWorker(ranking);

    this.api = new Gateway(this, 'Gateway', { ...props, name: this.#name, preset: graph.preset, functions }).api;
    this.url = props.domainName ? `https://${props.domainName}` : this.api.url.replace(/\/$/, '');
    this.alarmTopic = new Monitoring(this, 'Monitoring', {
      serviceName: this.#name,
      clusterIdentifier: graph.cluster.identifier,
      api: this.api,
      events: this.eventQueue,
      deadLetters: this.deadLetterQueue,
      rankingDeadLetters,
      functions: this.functions,
      alarmEmail: props.alarmEmail,
    }).topic;
  }

  #key(id: string, description: string): Secret {
    const key = new Secret(this, id, {
      description,
      generateSecretString: { passwordLength: 48, excludePunctuation: true },
    });
    acknowledge(key, { SMG4: 'Callers hold the key, so its owner chooses when to rotate. Both stay valid meanwhile.' });
    return key;
  }

  #function(name: string, options: Partial<BundledFunctionProps>): BundledFunction {
    const made = new BundledFunction(this, name, {
      graph: this.#props.graph,
      serviceName: this.#name,
      seconds: API_SECONDS,
      memorySize: 1024,
      layers: this.#layers,
      ...options,
      environment: { ...this.#environment, ...options.environment },
    });
    this.functions[name] = made.function;
    return made;
  }

  #keyed(name: string, access: GraphAccess, environment?: Environment): BundledFunction {
    return this.#function(name, { access, environment })
      .reads('SECRET_KEY_ID', this.secretKey)
      .reads('PUBLISHABLE_KEY_ID', this.publishableKey);
  }

  #mcp(): IFunction {
    const { graph, mcpWrites: allowWrites = false, mcpQueries: allowQueries = false } = this.#props;
    const mcp = this.#keyed('mcp', allowWrites ? 'write' : 'read', {
      TOOL_PERMISSIONS: JSON.stringify({ allowWrites, allowQueries }),
    });
    mcp.calls('SHOWN_QUEUE_URL', this.#shown, 'SendMessage');
    if (allowWrites) mcp.calls('EVENT_QUEUE_URL', this.eventQueue, 'SendMessage');
    if (allowWrites && allowQueries) {
      const reader = new Role(this, 'QueryRole', { assumedBy: mcp.role });
      graph.grant(reader, 'read');
      acknowledge(reader, { IAM5: "Neptune's actions are granted on CLUSTER_ID/* only." });
      mcp.assumes('QUERY_ROLE_ARN', reader);
    }
    return mcp.function;
  }

  /** With no platform on, the function only says so, and may do nothing else. */
  #webhooks(): IFunction {
    const enabled = enabledPlatforms(this.#props);
    const webhooks = this.#function('webhooks', { access: enabled.length ? 'write' : undefined });
    for (const { platform, secrets } of enabled) {
      for (const { declared, value } of secrets) webhooks.reads(secretIdVariable(declared), value);
      if (platform.relay) {
        const replies = this.#relay({ platform, secrets }, platform.relay);
        webhooks.calls(relayQueueVariable(platform.name), replies, 'SendMessage');
      }
      if (platform.showsRecommendations) webhooks.calls('SHOWN_QUEUE_URL', this.#shown, 'SendMessage');
      if (platform.deliveries) webhooks.calls('EVENT_QUEUE_URL', this.eventQueue, 'SendMessage');
    }
    return webhooks.function;
  }

  /** It has no batching window, since someone is waiting for each reply. */
  #relay({ platform, secrets }: EnabledPlatform, relay: Relay): IQueue {
    const replies = relayQueue(this, `${pascalCase(platform.name)}Replies`, relay);
    const environment = { PLATFORM: platform.name };
    const sender = this.#function(relayFunctionOf(platform), { seconds: RELAY_SECONDS, memorySize: 512, environment });
    for (const { declared, value } of secrets) if (declared.forRelay) sender.reads(secretIdVariable(declared), value);
    sender.function.addEventSource(new SqsEventSource(replies, { reportBatchItemFailures: true }));
    return replies;
  }

  #writer(): void {
    const { graph, writerConcurrency = graph.preset.writerConcurrency } = this.#props;
    checkRange('writerConcurrency', writerConcurrency, 2, 1000);
    const environment = { SHOWN_QUEUE_ARN: this.#shown.queueArn };
    const writer = this.#function('writer', { access: 'write', seconds: WRITER_SECONDS, environment });
    writer.calls('EVENT_QUEUE_URL', this.eventQueue, 'ChangeMessageVisibility');
    const source = (queue: IQueue, batchSize: number, windowSeconds: number, maxConcurrency: number) =>
      new SqsEventSource(queue, {
        batchSize,
        maxBatchingWindow: Duration.seconds(windowSeconds),
        maxConcurrency,
        reportBatchItemFailures: true,
      });
    writer.function.addEventSource(source(this.eventQueue, 50, BATCH_WINDOW_SECONDS, writerConcurrency));
    writer.function.addEventSource(source(this.#shown, 1000, 20, 2));
  }

  /** It reserves no concurrency, which a new account's quota forbids. Runs that overlap do no harm. */
  #ranker(ranking: IQueue): void {
    const { graph, rankerBatchSize = ITEMS_PER_MESSAGE } = this.#props;
    checkRange('rankerBatchSize', rankerBatchSize, 25, 100_000);
    const ranker = this.#function('ranker', {
      ...RANKING,
      seconds: graph.preset.rankerSeconds,
      environment: { ITEMS_PER_MESSAGE: String(rankerBatchSize) },
    }).calls('RANKING_QUEUE_URL', ranking, 'SendMessage').function;
    // A run that fails is not repeated: the next takes up its work.
    const once = { retryAttempts: 0, maxEventAge: Duration.minutes(1) };
    ranker.configureAsyncInvoke(once);
    new Rule(this, 'Schedule', {
      schedule: Schedule.rate(Duration.minutes(1)),
      targets: [new LambdaFunction(ranker, once)],
    });
  }

  #rankWorker(ranking: IQueue): void {
    const { graph, rankerConcurrency = graph.preset.rankerConcurrency } = this.#props;
    checkRange('rankerConcurrency', rankerConcurrency, 2, 1000);
    const worker = this.#function('rank-worker', { ...RANKING, seconds: RANK_WORKER_SECONDS });
    worker.function.addEventSource(new SqsEventSource(ranking, { batchSize: 1, maxConcurrency: rankerConcurrency }));
  }
}
