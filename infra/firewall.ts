import type { Stage } from 'aws-cdk-lib/aws-apigateway';
import { CfnWebACL, CfnWebACLAssociation } from 'aws-cdk-lib/aws-wafv2';
import type { Construct } from 'constructs';
import { checkRange } from './checks.js';

// Not the common rule set, which refuses bodies over 8 KB and so most batches.
const MANAGED_RULES = ['AWSManagedRulesAmazonIpReputationList', 'AWSManagedRulesKnownBadInputsRuleSet'];

// Sampled requests would show the headers that hold keys.
const visibility = (metricName: string) => ({
  metricName,
  cloudWatchMetricsEnabled: true,
  sampledRequestsEnabled: false,
});

const TOO_MANY_BODY = {
  type: 'about:blank',
  title: 'Too Many Requests',
  status: 429,
  detail: 'Too many requests from this address; see wafRequestsPerIp.',
};
// WAF's own answer is a 403, which no client tries again.
const TOO_MANY = {
  responseCode: 429,
  customResponseBodyKey: 'TooMany',
  responseHeaders: [
    { name: 'Retry-After', value: '60' },
    { name: 'Access-Control-Allow-Origin', value: '*' },
    { name: 'Access-Control-Expose-Headers', value: 'retry-after' },
  ],
};

export function addFirewall(scope: Construct, stage: Stage, requestsPerIp = 10_000): void {
  checkRange('wafRequestsPerIp', requestsPerIp, 10, 2_000_000_000);
  const rules = [
    {
      name: 'RequestsPerIp',
      action: { block: { customResponse: TOO_MANY } },
      statement: { rateBasedStatement: { aggregateKeyType: 'IP', limit: requestsPerIp } },
    },
    ...MANAGED_RULES.map((name) => ({
      name,
      overrideAction: { none: {} },
      statement: { managedRuleGroupStatement: { vendorName: 'AWS', name } },
    })),
  ];
  const acl = new CfnWebACL(scope, 'Firewall', {
    scope: 'REGIONAL',
    customResponseBodies: { TooMany: { contentType: 'APPLICATION_JSON', content: JSON.stringify(TOO_MANY_BODY) } },
    defaultAction: { allow: {} },
    visibilityConfig: visibility('alsobought'),
    rules: rules.map((rule, priority) => ({ ...rule, priority, visibilityConfig: visibility(rule.name) })),
  });
  new CfnWebACLAssociation(scope, 'FirewallOnStage', { resourceArn: stage.stageArn, webAclArn: acl.attrArn });
}
