import type { Answer } from './answer.js';
import type { Choice } from './candidate.js';

/** An item in its place in a list. */
export interface Listed extends Omit<Choice, 'source'> {
  source: Answer['items'][number]['source'];
  /** The rule that put it there. */
  pin?: { id: string; position?: number };
}
