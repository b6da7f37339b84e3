import { ruleFieldsSchema, ruleSet, ruleViewSchema, saveRule } from '../../recommend/rules/rule.js';
import { documentRoutes } from './documents.js';

export const ruleRoutes = documentRoutes({
  set: ruleSet,
  fields: ruleFieldsSchema,
  save: ({ store }, rule) => saveRule(store, rule),
  view: ruleViewSchema,
});
