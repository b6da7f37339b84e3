import type * as z from 'zod';
import type { Template } from '../template.js';
import { alsoBought } from './also-bought.js';
import { alsoViewed } from './also-viewed.js';
import { buyAgain } from './buy-again.js';
import { favorites } from './favorites.js';
import { forYou } from './for-you.js';
import { pantry } from './pantry.js';
import { popular } from './popular.js';
import { recentlyViewed } from './recently-viewed.js';
import { rerank } from './rerank.js';
import { similar } from './similar.js';
import { trending } from './trending.js';

export const templates = {
  'also-bought': alsoBought,
  'also-viewed': alsoViewed,
  similar,
  popular,
  'for-you': forYou,
  favorites,
  'buy-again': buyAgain,
  trending,
  rerank,
  pantry,
  'recently-viewed': recentlyViewed,
};

export type TemplateName = keyof typeof templates;
export const templateNames = Object.keys(templates) as TemplateName[];
export const templateNamed = (name: TemplateName) => templates[name] as Template;
export type SchemaOf<Name extends TemplateName> = (typeof templates)[Name]['parameters'];
export type ParametersOf<Name extends TemplateName> = z.output<SchemaOf<Name>>;
